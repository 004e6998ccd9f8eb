package resources

import (
	"strings"
	"time"

	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
)

// ByItself is the Applies of a discount without a code.
const ByItself = "by_itself"

// Discount takes a percentage or an amount off subscribed lines.
type Discount struct {
	schema.Base
	Name       string    `attr:"name" write:"admin"`
	Percentage *int64    `attr:"percentage" write:"admin" rule:"min=1,max=100"`
	Amount     *int64    `attr:"amount_cents" write:"admin" rule:"min=1"`
	From       *int64    `attr:"from_installment" write:"admin" rule:"min=1"`
	To         *int64    `attr:"to_installment" write:"admin" rule:"min=1"`
	Frequency  string    `attr:"frequency" write:"admin"`
	Code       string    `attr:"code" write:"admin"`
	UsageLimit *int64    `attr:"usage_limit" write:"admin"`
	UsageCount int64     `attr:"usage_count"`
	StartsAt   time.Time `attr:"starts_at" write:"admin"`
	ExpiresAt  time.Time `attr:"expires_at" write:"admin"`
	SKUID      string    `rel:"sku>skus" write:"admin" gone:"delete"`
	Offer

	// Applies is ByItself, or the CouponKey of the code.
	Applies string `db:"applies"`
	// Coupon is Applies for a discount with a code, so that an index keeps those unique.
	Coupon string `db:"coupon"`
}

// Discounts declares Discount.
var Discounts = schema.Declare[*Discount](schema.Kind{
	Type:    "subscription_discounts",
	About:   "A percentage or an amount off subscribed lines: by itself, or through an order's coupon_code.",
	Ops:     schema.All,
	Indexes: []schema.Index{schema.By("applies"), schema.Unique("coupon")},
})

// Kind implements schema.Record.
func (*Discount) Kind() *schema.Kind { return Discounts }

// CouponKey makes a code the same in any case.
func CouponKey(code string) string { return "code:" + strings.ToLower(strings.TrimSpace(code)) }

// Derive implements schema.Deriver.
func (d *Discount) Derive() {
	if d.Applies, d.Coupon = ByItself, ""; d.Code != "" {
		d.Applies, d.Coupon = CouponKey(d.Code), CouponKey(d.Code)
	}
}

// Validate implements schema.Validator.
func (d *Discount) Validate() error {
	problems := problem.Of(checkFrequency(d.Frequency))
	if (d.Percentage == nil) == (d.Amount == nil) {
		problems.Add(problem.Invalid("percentage", "give either this or amount_cents"))
	}
	if d.From != nil && d.To != nil && *d.To < *d.From {
		problems.Add(problem.Invalid("to_installment", "cannot be before from_installment"))
	}
	if Reached(d.ExpiresAt, d.StartsAt) {
		problems.Add(problem.Invalid("expires_at", "must be after starts_at"))
	}
	return problems.Err()
}

// Claimed reports whether only an order that takes the discount has it, and passes it to its subscriptions.
func (d *Discount) Claimed() bool { return d.Code != "" || d.UsageLimit != nil }

// Closed says why the discount is not on offer in a market now, or returns "" if it is.
func (d *Discount) Closed(marketID, currency string, now time.Time) string {
	switch {
	case !d.OpenTo(marketID, currency):
		return "is not valid in this market"
	case d.StartsAt.After(now):
		return "is not valid yet"
	case Reached(d.ExpiresAt, now):
		return "has expired"
	case d.UsageLimit != nil && d.UsageCount >= *d.UsageLimit:
		return "has been used up"
	}
	return ""
}

// Fits reports whether the discount is for these goods, subscribed to at a frequency.
func (d *Discount) Fits(goods *Goods, frequency string) bool {
	return frequency != "" && (d.SKUID == "" || d.SKUID == goods.SKUID) && (d.Frequency == "" || schedule.Same(d.Frequency, frequency))
}

// Covers reports whether an installment is in range. A coupon without a range is for the first order only.
func (d *Discount) Covers(installment int64) bool {
	if d.Code != "" && d.From == nil && d.To == nil {
		return installment == 1
	}
	return (d.From == nil || installment >= *d.From) && (d.To == nil || installment <= *d.To)
}

// Off returns the discount as a reduction of some lines.
func (d *Discount) Off(lines []int) pricing.Reduction {
	if d.Percentage != nil {
		return pricing.Reduction{Percent: *d.Percentage, Lines: lines}
	}
	return pricing.Reduction{Amount: *d.Amount, Lines: lines}
}
