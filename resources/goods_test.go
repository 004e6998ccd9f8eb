package resources

import (
	"testing"

	"rondo/resources/pricing"
)

func TestAShopperGetsOneFreeAddOnForEachUnit(t *testing.T) {
	for _, c := range []struct {
		story   string
		addOn   Goods
		tooMany bool
	}{
		{"two free ones beside two", Goods{Quantity: 2, Terms: &PlanTerms{}}, false},
		{"three free ones beside two", Goods{Quantity: 3, Terms: &PlanTerms{}}, true},
		{"three that are paid for", Goods{Quantity: 3, Terms: &PlanTerms{Unit: 100}}, false},
		{"three that are priced by tiers", Goods{Quantity: 3, Terms: &PlanTerms{Scale: pricing.Scale{Model: "volume"}}}, false},
		{"three without a plan", Goods{Quantity: 3}, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "too many", c.addOn.ExceedsFree(&Goods{Quantity: 2}), c.tooMany)
		})
	}
}

func TestGoodsTakeAPlan(t *testing.T) {
	sameSKU := &PlanTerms{PlanID: "regular", SKUID: "box", SKUCode: "BOX", Name: "Tasting box"}
	otherSKU := &PlanTerms{PlanID: "online", SKUID: "course", SKUCode: "COURSE", Name: "Online course", DoNotShip: true}
	for _, c := range []struct {
		story string
		terms *PlanTerms
		want  Goods
	}{
		{"one for the same SKU keeps their name", sameSKU,
			Goods{SKUID: "box", SKUCode: "BOX", Name: "Ada's box", PlanID: "regular", Terms: sameSKU, FirstOrder: true}},
		{"one for another SKU swaps them", otherSKU,
			Goods{SKUID: "course", SKUCode: "COURSE", Name: "Online course", DoNotShip: true, PlanID: "online", Terms: otherSKU, FirstOrder: true}},
		{"none ends the first-order price too", nil, Goods{SKUID: "box", SKUCode: "BOX", Name: "Ada's box"}},
	} {
		t.Run(c.story, func(t *testing.T) {
			goods := Goods{SKUID: "box", SKUCode: "BOX", Name: "Ada's box", PlanID: "intro", Terms: &PlanTerms{PlanID: "intro"}, FirstOrder: true}
			goods.Take(c.terms)
			wantEqual(t, "goods", goods, c.want)
		})
	}
}

func TestGoodsAreDescribedByTheirSKU(t *testing.T) {
	ebook := &SKU{Code: "EBOOK", Name: "Brewing guide", DoNotShip: true}
	ebook.ID = "ebook"
	for _, c := range []struct {
		story    string
		sku      *SKU
		keepName bool
		want     Goods
	}{
		{"from the catalogue", ebook, false, Goods{SKUID: "ebook", SKUCode: "EBOOK", Name: "Brewing guide", DoNotShip: true}},
		{"with a name of their own", ebook, true, Goods{SKUID: "ebook", SKUCode: "EBOOK", Name: "A present", DoNotShip: true}},
		{"off the catalogue they go by their code", nil, false, Goods{SKUCode: "MUG", Name: "MUG"}},
	} {
		t.Run(c.story, func(t *testing.T) {
			goods := Goods{SKUID: "old", SKUCode: "MUG", Name: "A present"}
			goods.Describe(c.sku, c.keepName)
			wantEqual(t, "goods", goods, c.want)
		})
	}
}
