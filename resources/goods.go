package resources

import (
	"rondo/resources/money"
	"rondo/resources/pricing"
)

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
	// Scaled is true if a fixed price stands only for the plan's unit price, so that a flat price stays flat and free units stay free.
	Scaled bool `db:"scaled"`
	// Terms are the plan's. They are replaced, never edited, so records may share them.
	Terms *PlanTerms `db:"plan_terms"`
	// FirstOrder is true until a plan's first order, which has its initial adjustment, is paid.
	FirstOrder bool `db:"first_order"`
	// OfferTaken is true if the plan's trial and first-order discount are not for this customer.
	OfferTaken bool `db:"offer_taken"`
	// Ahead is how many units come before these in their subscription and period, and use up what is free.
	Ahead int64 `db:"ahead"`
	// Spare is true if a shopper has put the goods beside a gift that came without them, and so may take them away again.
	Spare bool `db:"spare"`
}

// Plan returns the terms of the plan, which are empty without one.
func (g *Goods) Plan() PlanTerms {
	if g.Terms == nil {
		return PlanTerms{}
	}
	return *g.Terms
}

// IsGift reports whether the merchant has priced the goods at nothing.
func (g *Goods) IsGift() bool { return g.FixedPrice && g.Unit == 0 }

// RegularTotal returns what the goods come to in an order after their first, apart from usage.
func (g *Goods) RegularTotal() int64 { return g.priceOf(false) }

// priceOf returns the total of a first or a later order, apart from usage.
func (g *Goods) priceOf(first bool) int64 {
	quantity := g.Quantity
	if g.Plan().Metered {
		quantity = 0
	}
	total, _ := g.line(quantity, first).Total() // One that is too large is refused where it is ordered.
	return total
}

// Free reports whether the goods are on a plan that costs nothing.
func (g *Goods) Free() bool { return g.Terms != nil && g.Terms.Unit == 0 && !g.Terms.Scale.Tiered() }

// ExceedsFree reports whether an add-on is free, and there are more of it than of what it goes with.
func (g *Goods) ExceedsFree(parent *Goods) bool { return g.Free() && g.Quantity > parent.Quantity }

// Trial returns the span of the trial that the goods' first order starts, or "".
func (g *Goods) Trial() string {
	if g.OfferTaken {
		return ""
	}
	return g.Plan().Trial
}

// HasOffer reports whether the goods' next order has their plan's trial or its first-order discount.
func (g *Goods) HasOffer() bool {
	return g.FirstOrder && !g.OfferTaken && (g.Plan().Trial != "" || g.Plan().Adjustment < 0)
}

// ShareFree has the goods of one subscription use each SKU's free quantity once between them, the first first.
func ShareFree(all []*Goods) {
	for i, g := range all {
		g.Ahead = 0
		if !g.Plan().Scale.GivesFree() || g.Plan().Metered {
			continue
		}
		for _, earlier := range all[:i] {
			if earlier.SKUID == g.SKUID && earlier.Plan().Scale.GivesFree() && (!earlier.FixedPrice || earlier.Scaled) {
				g.Ahead += earlier.Quantity
			}
		}
	}
}

// Take puts the goods on a plan, or with nil on none.
func (g *Goods) Take(terms *PlanTerms) {
	was := g.Plan().Scale
	g.Scaled = g.Scaled && terms != nil && terms.Scale.Model == was.Model && terms.Scale.Free == was.Free
	if g.Terms, g.PlanID = terms, ""; terms == nil {
		g.FirstOrder = false
		return
	}
	if g.SKUID != terms.SKUID {
		g.SKUID, g.SKUCode, g.Name, g.DoNotShip = terms.SKUID, terms.SKUCode, terms.Name, terms.DoNotShip
	}
	g.PlanID = terms.PlanID
}

// PriceByHook gives the goods a hook's unit price. Tiers give way to it, as they have no one unit price.
func (g *Goods) PriceByHook(unit int64) {
	g.Unit, g.Scaled, g.FixedPrice = unit, g.Scaled || !g.FixedPrice, true
}

// line returns what pricing needs to know of a quantity of the goods.
func (g *Goods) line(quantity int64, first bool) pricing.Line {
	if g.Terms != nil && g.FixedPrice && g.Scaled && !g.Terms.Scale.Tiered() {
		return pricing.Line{Quantity: quantity, Unit: g.Unit, Scale: g.Terms.Scale.After(g.Ahead)}
	}
	if g.Terms == nil || g.FixedPrice {
		return pricing.Line{Quantity: quantity, Unit: g.Unit}
	}
	line := pricing.Line{Quantity: quantity, Unit: g.Terms.Unit, Scale: g.Terms.Scale.After(g.Ahead)}
	if first && (g.Terms.Adjustment > 0 || !g.OfferTaken) {
		line.Adjustment, line.Adjusted = g.Terms.Adjustment, quantity
	}
	if first && g.Terms.FreeTrial && !g.OfferTaken {
		line.Adjustment = -money.Max // No line goes below nothing.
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
