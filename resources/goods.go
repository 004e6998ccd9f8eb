package resources

import "rondo/resources/pricing"

// Goods is what a line item and a subscription item share: a quantity of
// something at a price. It is a copy, so later changes to the catalogue leave it alone.
type Goods struct {
	SKUCode      string `attr:"sku_code" write:"shopper"`
	Name         string `attr:"name" write:"shopper"`
	Quantity     int64  `attr:"quantity" write:"shopper" rule:"required,min=1,max=1000000"`
	CurrencyCode string `attr:"currency_code"`
	Unit         int64  `attr:"unit_amount_cents" write:"admin"`
	Total        int64  `attr:"total_amount_cents"`
	// SKUID is empty for goods that are not in the catalogue.
	SKUID     string `rel:"item>skus" write:"shopper"`
	PlanID    string `rel:"subscription_plan>subscription_plans" write:"shopper"`
	DoNotShip bool   `db:"do_not_ship"`
	// FixedPrice is true if the merchant set the amount, which then stands over any plan or price policy.
	FixedPrice bool `db:"fixed_price"`
	// Terms are the plan's. They are replaced, never edited, so records may share them.
	Terms *PlanTerms `db:"plan_terms"`
	// FirstOrder is true until a plan's first order, which has its initial adjustment, is paid.
	FirstOrder bool `db:"first_order"`
}

// Plan returns the terms of the plan, which are empty without one.
func (g *Goods) Plan() PlanTerms {
	if g.Terms == nil {
		return PlanTerms{}
	}
	return *g.Terms
}

// ExceedsFree reports whether an add-on is free, and there are more of it than of what it goes with.
func (g *Goods) ExceedsFree(parent *Goods) bool {
	return g.Terms != nil && g.Terms.Unit == 0 && !g.Terms.Scale.Tiered() && g.Quantity > parent.Quantity
}

// Take puts the goods on a plan, or with nil on none.
func (g *Goods) Take(terms *PlanTerms) {
	if g.Terms, g.PlanID = terms, ""; terms == nil {
		g.FirstOrder = false
		return
	}
	if g.SKUID != terms.SKUID {
		g.SKUID, g.SKUCode, g.Name, g.DoNotShip = terms.SKUID, terms.SKUCode, terms.Name, terms.DoNotShip
	}
	g.PlanID = terms.PlanID
}

// line returns what pricing needs to know of a quantity of the goods.
func (g *Goods) line(quantity int64, first bool) pricing.Line {
	if g.Terms == nil || g.FixedPrice {
		return pricing.Line{Quantity: quantity, Unit: g.Unit}
	}
	line := pricing.Line{Quantity: quantity, Unit: g.Terms.Unit, Scale: g.Terms.Scale}
	if first {
		line.Adjustment, line.Adjusted = g.Terms.Adjustment, quantity
	}
	if g.Terms.Metered {
		line.Adjusted = 1
	}
	return line
}

// Describe makes the goods those of a SKU. With a nil one they are off the catalogue, and go by their code.
func (g *Goods) Describe(sku *SKU, keepName bool) {
	name := g.SKUCode
	g.SKUID, g.DoNotShip = "", false
	if sku != nil {
		g.SKUID, g.SKUCode, g.DoNotShip, name = sku.ID, sku.Code, sku.DoNotShip, sku.Name
	}
	if !keepName {
		g.Name = name
	}
}
