package catalogue

import (
	"testing"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

// addLine completes a new line of the cart.
func addLine(c *change.Change, fields change.Fields) (*resources.LineItem, error) {
	fields["order_id"], fields["quantity"] = "cart", int64(1)
	return change.Save(c, change.NewEdit(resources.LineItems, "", fields), func(c *change.Change, line *resources.LineItem, edit change.Edit) error {
		_, err := CompleteGoods(c, line, &line.Goods, edit, "us", line.Frequency)
		return err
	})
}

// newShopWithPlans has the cart, a plan for coffee, and a club that is sold only on its plan.
func newShopWithPlans(t *testing.T) *ct.Shop {
	shop := ct.NewShop(t)
	shop.Cart()
	shop.Plan("monthly-coffee", shop.Coffee, 1200)
	shop.Plan("abroad", shop.Coffee, 1100).MarketID = "eu"
	club := shop.SKU("CLUB", 5000)
	club.SubscriptionOnly = true
	shop.Plan("monthly-club", club, 4000)
	return shop
}

func TestWhatALineCosts(t *testing.T) {
	shop := newShopWithPlans(t)
	for _, row := range []struct {
		story  string
		fields change.Fields
		plan   string
		unit   int64
	}{
		{"bought once, the catalogue's price", change.Fields{"sku_code": "COFFEE"}, "", 1500},
		{"at a plan's frequency, the plan's", change.Fields{"sku_code": "COFFEE", "frequency": "monthly"}, "monthly-coffee", 1200},
		{"at another frequency, the catalogue's", change.Fields{"sku_code": "COFFEE", "frequency": "weekly"}, "", 1500},
		{"a plan alone names its SKU", change.Fields{"subscription_plan_id": "monthly-coffee"}, "monthly-coffee", 1200},
		{"the merchant's amount stands over the plan", change.Fields{"subscription_plan_id": "monthly-coffee", "unit_amount_cents": int64(700)}, "monthly-coffee", 700},
		{"a subscription-only SKU takes its one plan", change.Fields{"sku_code": "CLUB"}, "monthly-club", 4000},
	} {
		t.Run(row.story, func(t *testing.T) {
			line, err := addLine(shop.Begin(), row.fields)
			ct.Must(t, err)
			ct.Want(t, "plan", line.PlanID, row.plan)
			ct.Want(t, "price", line.Line().Unit, row.unit)
		})
	}
}

func TestGoodsThatCannotBeHad(t *testing.T) {
	shop := newShopWithPlans(t)
	for _, row := range []struct {
		story  string
		who    access.Caller
		fields change.Fields
		want   string
	}{
		{"a shopper asks for an unknown code", ct.Ada, change.Fields{"sku_code": "TEA"}, `sku_code - "TEA" is not on sale`},
		{"the merchant gives it no amount", ct.Merchant, change.Fields{"sku_code": "TEA"}, `sku_code - "TEA" has no price`},
		{"the plan is of another market", ct.Merchant, change.Fields{"subscription_plan_id": "abroad"}, "subscription_plan - is not a plan of this market"},
		{"the plan is of another SKU", ct.Merchant, change.Fields{"item_id": "coffee", "subscription_plan_id": "monthly-club"}, "subscription_plan - is for another SKU"},
		{"the club has no weekly plan", ct.Merchant, change.Fields{"sku_code": "CLUB", "frequency": "weekly"}, "frequency - CLUB is sold only on its plans"},
	} {
		t.Run(row.story, func(t *testing.T) {
			_, err := addLine(shop.BeginAs(row.who), row.fields)
			ct.WantRefusal(t, err, row.want)
		})
	}
}
