package service

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/service/unit"
)

func (c *change) saveDiscount(d *resources.Discount) error {
	if other := c.coupon(d.Code); other != nil && other != d {
		return problem.Invalid("code", "has already been taken")
	}
	return c.settleOffer(&d.Offer)
}

func (c *change) coupon(code string) *resources.Discount {
	if code == "" {
		return nil
	}
	return unit.First[*resources.Discount](c, "applies", resources.CouponKey(code))
}

// checkCoupon says why a cart's coupon_code cannot be taken.
func (c *change) checkCoupon(o *resources.Order) *problem.Problem {
	switch d := c.coupon(o.CouponCode); {
	case o.CouponCode == "":
	case o.SubscriptionID != "":
		return problem.Invalid("coupon_code", "a subscription's own order takes no coupon")
	case d == nil:
		return problem.Invalid("coupon_code", "%q is not a coupon", o.CouponCode)
	case d.Closed(o.MarketID, o.CurrencyCode, c.Now) != "":
		return problem.Invalid("coupon_code", "%q %s", o.CouponCode, d.Closed(o.MarketID, o.CurrencyCode, c.Now))
	}
	return nil
}

// reductionsOf works out a cart's afresh, and notes those that it claims. A subscription's order keeps what it was drafted with.
func (c *change) reductionsOf(o *resources.Order, lines []*resources.LineItem) (reductions []pricing.Reduction) {
	if o.SubscriptionID != "" {
		for i, line := range lines {
			if line.Discount != 0 || line.Credit != 0 {
				reductions = append(reductions, pricing.Reduction{Amount: -line.Discount, Lines: []int{i}}, pricing.Reduction{Amount: line.Credit, Credit: true, Lines: []int{i}})
			}
		}
		return reductions
	}
	o.DiscountIDs = nil
	for _, d := range unit.All[*resources.Discount](c, "applies", resources.ByItself, resources.CouponKey(o.CouponCode)) {
		fitting := placesOf(lines, func(l *resources.LineItem) bool { return d.Fits(&l.Goods, l.Frequency) })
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

// discountsOf returns what a subscription's discounts take off its lines in an installment. One that has been deleted takes nothing.
func (c *change) discountsOf(s *resources.Subscription, installment int64, lines []*resources.LineItem) (reductions []pricing.Reduction) {
	discounts := slices.DeleteFunc(unit.All[*resources.Discount](c, "applies", resources.ByItself), func(d *resources.Discount) bool {
		return d.Claimed() || slices.Contains(s.DiscountIDs, d.ID) || d.Closed(s.MarketID, s.CurrencyCode, c.Now) != ""
	})
	for _, d := range append(discounts, unit.All[*resources.Discount](c, "id", s.DiscountIDs...)...) {
		if d.Covers(installment) {
			reductions = append(reductions, d.Off(placesOf(lines, func(l *resources.LineItem) bool { return l.SubscriptionID == s.ID && d.Fits(&l.Goods, s.Frequency) })))
		}
	}
	return reductions
}

// billReductions is discountsOf for an order that is about to be charged, with the subscription's credit.
func (c *change) billReductions(s *resources.Subscription, lines []*resources.LineItem) []pricing.Reduction {
	reductions := c.discountsOf(s, s.Installment(), lines)
	if s.Credit > 0 {
		own := placesOf(lines, func(l *resources.LineItem) bool { return l.SubscriptionID == s.ID })
		reductions = append(reductions, pricing.Reduction{Amount: s.Credit, Credit: true, Lines: own})
	}
	return reductions
}

func placesOf(lines []*resources.LineItem, wanted func(*resources.LineItem) bool) (places []int) {
	for i, line := range lines {
		if wanted(line) {
			places = append(places, i)
		}
	}
	return places
}

// checkClaims says why a cart cannot be placed with its discounts. One can run out while an earlier payment is settled.
func (c *change) checkClaims(o *resources.Order) *problem.Problem {
	if refusal := c.checkCoupon(o); refusal != nil {
		return refusal
	}
	if d := c.coupon(o.CouponCode); d != nil && !slices.Contains(o.DiscountIDs, d.ID) {
		return problem.Invalid("coupon_code", "%q is for none of this order's subscribed lines; remove it", o.CouponCode)
	}
	return nil
}

// holdDiscounts counts an order's use of its discounts, or gives it back. Orders that race for a limited one conflict.
func (c *change) holdDiscounts(o *resources.Order, hold bool) {
	if o.DiscountIDs == nil || o.HoldsDiscounts == hold {
		return
	}
	for _, d := range unit.All[*resources.Discount](c, "id", o.DiscountIDs...) {
		if d.UsageLimit != nil {
			c.Touch(d)
		}
		if hold {
			c.Increment(d, "usage_count", 1)
		} else {
			c.Increment(d, "usage_count", -1)
		}
	}
	o.HoldsDiscounts = hold
}
