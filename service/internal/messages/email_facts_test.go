package messages

import (
	"strings"
	"sync"
	"testing"

	"rondo/resources"
	"rondo/service/auth"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

// newShop can make sign-in links.
func newShop(t *testing.T) *ct.Shop {
	t.Helper()
	shop := ct.NewShop(t)
	key, err := signingKey()
	ct.Must(t, err)
	shop.Auth, err = auth.New(shop.DB, &resources.Installation{SigningKey: key})
	ct.Must(t, err)
	return shop
}

var signingKey = sync.OnceValues(auth.NewSigningKey)

func TestOnlyTheCustomersOwnEmailSignsThemIn(t *testing.T) {
	shop := newShop(t)
	for _, row := range []struct {
		story string
		email *resources.Email
		want  string
	}{
		{"Ada's own", &resources.Email{Letter: "renewed", To: "ada@example.com", CustomerID: "ada"}, "https://shop.example/portal/links/TOKEN"},
		{"one to an address that she has left", &resources.Email{Letter: "renewed", To: "old@example.com", CustomerID: "ada"}, "https://shop.example/portal"},
		{"the bookkeeper's copy", &resources.Email{Letter: "renewed", To: "books@example.com"}, "https://shop.example/portal"},
		{"the merchant's, of a failed run", &resources.Email{Letter: "run_failed", SubscriptionID: "sub"}, "https://shop.example/admin/subscriptions/sub"},
	} {
		t.Run(row.story, func(t *testing.T) {
			c := shop.Begin()
			link := factsOf(c, row.email).Link
			for _, made := range unit.Every[*resources.PortalLink](c) {
				link = strings.Replace(link, made.Token, "TOKEN", 1)
			}
			ct.Want(t, "link", link, row.want)
		})
	}
}

func TestWhichTotalAnEmailGives(t *testing.T) {
	for _, row := range []struct{ story, name, orderID, want string }{
		{"a notice has the coming order's, less 500 of credit", "renewal_coming", "", "$10.00"},
		{"a receipt has its own order's", "renewed", "cart", "$15.00"},
		{"a warning about a card has none", "card_expiring", "", ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Cart()
			s, _ := shop.Subscribe("sub")
			s.Credit = 500
			facts := factsOf(shop.Begin(), &resources.Email{Letter: row.name, SubscriptionID: "sub", OrderID: row.orderID})
			ct.Want(t, "total", facts.Total, row.want)
		})
	}
}

func TestTheNextRunThatAnEmailNames(t *testing.T) {
	for _, row := range []struct{ story, zone, cancelAt, want string }{
		{"in UTC", "", "", "1 May 2027"},
		{"in Hawaii it is the evening before", "Pacific/Honolulu", "", "30 April 2027"},
		{"none if the subscription ends first", "", "2027-04-25", ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			s.TimeZone, s.CancelAt = row.zone, ct.At(row.cancelAt)
			ct.Want(t, "next run", factsOf(shop.Begin(), &resources.Email{Letter: "renewed", SubscriptionID: "sub"}).NextRun, row.want)
		})
	}
}
