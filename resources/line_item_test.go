package resources

import (
	"testing"

	"rondo/resources/pricing"
	"rondo/resources/schema"
)

func TestWhatALineOfACartCosts(t *testing.T) {
	tiers := []pricing.Tier{{UpTo: new(int64(10)), Unit: new(int64(100))}, {Unit: new(int64(80))}}
	for _, c := range []struct {
		story string
		goods Goods
		want  int64
	}{
		{"the catalogue's price", Goods{Quantity: 3, Unit: 1000}, 3000},
		{"the plan's price goes before that", Goods{Quantity: 3, Unit: 1000, Terms: &PlanTerms{Unit: 900}}, 2700},
		{"the merchant's own amount goes before both", Goods{Quantity: 3, Unit: 700, FixedPrice: true, Terms: &PlanTerms{Unit: 900, Adjustment: 500}}, 2100},
		{"a setup fee on each unit", Goods{Quantity: 2, Terms: &PlanTerms{Unit: 1500, Adjustment: 500}}, 4000},
		{"a first-order discount stops at zero", Goods{Quantity: 2, Terms: &PlanTerms{Unit: 1500, Adjustment: -2000}}, 0},
		{"the plan's tiers", Goods{Quantity: 15, Terms: &PlanTerms{Scale: pricing.Scale{Model: "graduated", Tiers: tiers}}}, 1400},
		{"a metered plan bills only its setup fee, once", Goods{Quantity: 3, Terms: &PlanTerms{Unit: 5, Adjustment: 500, Metered: true}}, 500},
	} {
		t.Run(c.story, func(t *testing.T) {
			line := &LineItem{Goods: c.goods}
			line.FirstOrder = true
			total, err := line.Line().Total()
			must(t, err)
			wantEqual(t, "total", total, c.want)
		})
	}
}

func TestALineBecomesAnItemWithItsPlansLength(t *testing.T) {
	goods := Goods{SKUCode: "BOX", Quantity: 2, FirstOrder: true, Terms: &PlanTerms{Length: 6}}
	line := &LineItem{Base: schema.Base{ID: "line", Version: 3, Reference: "gift", Metadata: `{"size":"L"}`}, Goods: goods, BesideID: "main"}
	wantEqual(t, "item", line.Recurring(), &SubscriptionItem{
		Base:  schema.Base{Reference: "gift", Metadata: `{"size":"L"}`},
		Goods: goods, RunsRemaining: new(int64(6)), SourceLineItemID: "line", ParentID: "main",
	})
}
