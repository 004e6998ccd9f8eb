package schema

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// parcel has a field of each type, and one for each rule.
type parcel struct {
	Base
	Name     string    `attr:"name" write:"shopper" rule:"required,min=2,max=5"`
	Note     string    `attr:"note"`
	Size     string    `attr:"size" write:"admin,once" default:"small" rule:"oneof=small|large"`
	Email    string    `attr:"email" write:"customer" read:"owner" rule:"email"`
	Tracking string    `attr:"tracking_url" rule:"url"`
	Currency string    `attr:"currency_code" rule:"currency"`
	Country  string    `attr:"country_code" rule:"country"`
	Count    int64     `attr:"count" default:"1" rule:"min=1,max=10"`
	Weight   int64     `attr:"weight"`
	Value    *int64    `attr:"value_cents" read:"staff"`
	Fragile  bool      `attr:"fragile"`
	SentAt   time.Time `attr:"sent_at"`
	Tags     []string  `attr:"tags" rule:"max=12"`
	Secret   string    `attr:"secret" read:"nobody"`
	Shelf    string    `db:"shelf"`
	BoxID    string    `rel:"box>parcels" rule:"required" gone:"lock"`
	AskSend  bool      `input:"_send" write:"admin"`
}

var parcels = Declare[*parcel](Kind{Type: "parcels", Ops: Browse | Create | Update, Customers: Browse, Guests: Read})

func (*parcel) Kind() *Kind { return parcels }

func wantEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	diff := cmp.Diff(want, got)
	if diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
