package resources

import (
	"testing"

	"rondo/resources/pricing"
)

func TestAFreeQuantityIsSharedByTheGoodsOfOneSKU(t *testing.T) {
	desks := func(sku string, quantity int64) *Goods {
		return &Goods{SKUID: sku, Quantity: quantity, Terms: &PlanTerms{Unit: 100, Scale: pricing.Scale{Free: 3}}}
	}
	priced := desks("desk", 2)
	priced.FixedPrice, priced.Unit = true, 40
	for _, c := range []struct {
		story string
		all   []*Goods
		want  []int64
	}{
		{"the first have it first", []*Goods{desks("desk", 2), desks("desk", 2), desks("desk", 2)}, []int64{0, 100, 200}},
		{"each SKU has its own", []*Goods{desks("desk", 4), desks("locker", 4)}, []int64{100, 100}},
		{"the merchant's own price uses none", []*Goods{priced, desks("desk", 4)}, []int64{80, 100}},
	} {
		t.Run(c.story, func(t *testing.T) {
			ShareFree(c.all)
			var totals []int64
			for _, g := range c.all {
				total, err := g.line(g.Quantity, false).Total()
				must(t, err)
				totals = append(totals, total)
			}
			wantEqual(t, "totals", totals, c.want)
		})
	}
}

func TestAnOfferThatWasTakenLeavesOnlyASetupFee(t *testing.T) {
	for _, c := range []struct {
		story      string
		adjustment int64
		taken      bool
		total      int64
		trial      string
	}{
		{"a newcomer", -700, false, 300, "7 days"},
		{"someone who has had it", -700, true, 1000, ""},
		{"a fee is no offer", 250, true, 1250, ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			g := Goods{FirstOrder: true, OfferTaken: c.taken, Terms: &PlanTerms{Unit: 1000, Adjustment: c.adjustment, Trial: "7 days"}}
			total, err := g.line(1, true).Total()
			must(t, err)
			wantEqual(t, "the first order", total, c.total)
			wantEqual(t, "the trial", g.Trial(), c.trial)
			wantEqual(t, "has an offer", g.HasOffer(), !c.taken)
		})
	}
}

func TestInstallmentsAreCarriedToAnotherFrequency(t *testing.T) {
	runs := func(n int64) *int64 { return &n }
	for _, c := range []struct {
		story      string
		from, to   int64
		left, want *int64
		byShop     bool
	}{
		{story: "two of six are paid", from: 6, to: 6, left: runs(4), want: runs(4)},
		{story: "towards a longer plan", from: 6, to: 10, left: runs(4), want: runs(8)},
		{story: "more are paid than the new plan has", from: 6, to: 2, left: runs(1), want: runs(1)},
		{story: "the new plan has no end", from: 6, left: runs(4)},
		{story: "the old plan had none", to: 5, want: runs(5)},
		{story: "a one-off stays one", to: 5, left: runs(1), want: runs(1)},
		{story: "the merchant's count stands", from: 6, to: 10, left: runs(2), want: runs(2), byShop: true},
	} {
		t.Run(c.story, func(t *testing.T) {
			item := SubscriptionItem{RunsRemaining: c.left, ShopRuns: c.byShop, Goods: Goods{Terms: &PlanTerms{Length: c.to}}}
			item.CarryPlan(PlanTerms{Length: c.from})
			wantEqual(t, "runs left", item.RunsRemaining, c.want)
		})
	}
}
