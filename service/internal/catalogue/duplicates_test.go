package catalogue

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestAPlanThatBlocksDuplicatesAllowsOneLiveSubscription(t *testing.T) {
	subscribed := func(status resources.Status, customerID string) func(*ct.Shop) {
		return func(shop *ct.Shop) {
			s, _ := shop.Subscribe("sub")
			s.Status, s.CustomerID = status, customerID
		}
	}
	buying := func(attemptID string) func(*ct.Shop) {
		return func(shop *ct.Shop) {
			o, line := shop.Cart()
			line.Frequency = "monthly"
			o.AttemptID, o.Waiting = attemptID, []string{"_create_subscriptions"}
		}
	}
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop)
		refused bool
	}{
		{"Ada has one", subscribed(resources.Active, "ada"), true},
		{"hers is paused", subscribed(resources.Inactive, "ada"), true},
		{"hers is cancelled", subscribed(resources.Cancelled, "ada"), false},
		{"Bob has one", subscribed(resources.Active, "bob"), false},
		{"she is paying for one in another order", buying("attempt"), true},
		{"she only has one in a cart", buying(""), false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			row.arrange(shop)
			plan := shop.Plan("plan", shop.Coffee, 1200)
			plan.Blocks = true
			wanted := &resources.Goods{}
			shop.PutOn(wanted, plan)
			refusal := CheckDuplicates(shop.Begin(), "line_items", "ada", []*resources.Goods{wanted}, nil)
			ct.Want(t, "refused", refusal != nil, row.refused)
		})
	}
}
