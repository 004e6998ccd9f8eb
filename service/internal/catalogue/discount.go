package catalogue

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveDiscount keeps coupon codes unique in any case.
func SaveDiscount(c *change.Change, d *resources.Discount) error {
	if other := Coupon(c, d.Code); other != nil && other != d {
		return problem.Invalid("code", "has already been taken")
	}
	return TakeMarketCurrency(c, &d.Offer)
}

// Coupon returns the discount with a code, or nil.
func Coupon(c *change.Change, code string) *resources.Discount {
	if code == "" {
		return nil
	}
	return unit.First[*resources.Discount](c, "applies", resources.CouponKey(code))
}

// Places returns the indexes of the lines that a reduction is for.
func Places(lines []*resources.LineItem, wanted func(*resources.LineItem) bool) (places []int) {
	for i, line := range lines {
		if wanted(line) {
			places = append(places, i)
		}
	}
	return places
}
