package orders

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// checkCoupon says why a cart's coupon_code cannot be taken.
func checkCoupon(c *change.Change, o *resources.Order) *problem.Problem {
	if o.CouponCode == "" {
		return nil
	}
	if o.SubscriptionID != "" {
		return problem.Invalid("coupon_code", "a subscription's own order takes no coupon")
	}
	d := catalogue.Coupon(c, o.CouponCode)
	if d == nil {
		return problem.Invalid("coupon_code", "%q is not a coupon", o.CouponCode)
	}
	if why := d.Closed(o.MarketID, o.CurrencyCode, c.Now); why != "" {
		return problem.Invalid("coupon_code", "%q %s", o.CouponCode, why)
	}
	return nil
}

// checkCouponUsed says why a cart cannot be placed with its coupon. One can run out while an earlier payment is settled.
func checkCouponUsed(c *change.Change, o *resources.Order) *problem.Problem {
	if refusal := checkCoupon(c, o); refusal != nil {
		return refusal
	}
	if d := catalogue.Coupon(c, o.CouponCode); d != nil && !slices.Contains(o.DiscountIDs, d.ID) {
		return problem.Invalid("coupon_code", "%q is for none of this order's subscribed lines; remove it", o.CouponCode)
	}
	return nil
}

// chooseDiscounts returns what a cart gets off, and notes the coupon and the limited discounts that it claims.
func chooseDiscounts(c *change.Change, o *resources.Order, lines []*resources.LineItem) (reductions []pricing.Reduction) {
	o.DiscountIDs = nil
	for _, d := range unit.All[*resources.Discount](c, "applies", resources.ByItself, resources.CouponKey(o.CouponCode)) {
		fitting := catalogue.Places(lines, func(l *resources.LineItem) bool { return d.Fits(&l.Goods, FrequencyOf(c, l)) })
		if fitting == nil || d.Closed(o.MarketID, o.CurrencyCode, c.Now) != "" {
			continue
		}
		if d.Claimed() {
			o.DiscountIDs = append(o.DiscountIDs, d.ID)
		}
		if d.Covers(1) {
			reductions = append(reductions, d.Off(fitting))
		}
	}
	return reductions
}

// holdDiscounts counts an order's use of the discounts that it claims.
func holdDiscounts(c *change.Change, o *resources.Order) {
	if o.DiscountIDs != nil && !o.HoldsDiscounts {
		countUse(c, o, 1)
		o.HoldsDiscounts = true
	}
}

// releaseDiscounts gives those uses back.
func releaseDiscounts(c *change.Change, o *resources.Order) {
	if o.DiscountIDs != nil && o.HoldsDiscounts {
		countUse(c, o, -1)
		o.HoldsDiscounts = false
	}
}

// countUse touches a limited discount, so that orders which race for it conflict.
func countUse(c *change.Change, o *resources.Order, uses int64) {
	for _, d := range unit.All[*resources.Discount](c, "id", o.DiscountIDs...) {
		if d.UsageLimit != nil {
			c.Touch(d)
		}
		c.Increment(d, "usage_count", uses)
	}
}
