package subscriptions

import (
	"strings"
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestMain(m *testing.M) { ct.Main(m) }

type (
	fields       = change.Fields
	subscription = resources.Subscription
)

// patch edits the subscription "sub".
func patch(c *change.Change, values fields) (*subscription, error) {
	return change.Save(c, change.NewEdit(resources.Subscriptions, "sub", values), Save)
}

// patchItem edits an item, or with "" adds one.
func patchItem(c *change.Change, id string, values fields) (*resources.SubscriptionItem, error) {
	return change.Save(c, change.NewEdit(resources.SubscriptionItems, id, values), SaveItem)
}

// state is a status with its reason.
func state(s *subscription) string {
	return strings.TrimSpace(string(s.Status) + " " + string(s.StatusReason))
}

func TestACancelledSubscriptionTakesOnlyAReason(t *testing.T) {
	for _, row := range []struct{ story, field, want string }{
		{"why Ada left", "cancellation_reason", ""},
		{"a description", "description", "description - subscription sub is cancelled"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			s.Status = resources.Cancelled
			_, err := patch(shop.Begin(), fields{row.field: "Too much coffee"})
			ct.WantRefusal(t, err, row.want)
		})
	}
}

func TestAPendingSubscriptionStartsOnceItHasACard(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	s.Status, s.WalletEntryID = resources.Pending, ""
	s, err := patch(shop.Begin(), fields{"customer_payment_source_id": "visa"})
	ct.Must(t, err)
	ct.Want(t, "state", state(s), "active")
}
