package layout

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"rondo/gateways/payment"
)

type stripeItem struct {
	Price, Plan *stripePrice
	Quantity    *int64
	PeriodEnd   scalar `json:"current_period_end"`
	Discounts   []link[stripeDiscount]
	TaxRates    []stripeTaxRate `json:"tax_rates"`
}

// stripePrice is also a plan, the older form of a price, which has its rhythm beside its amount.
type stripePrice struct {
	ID, Nickname, Currency string
	Product                link[struct{ Name string }]
	LookupKey              string `json:"lookup_key"`
	Scheme                 string `json:"billing_scheme"`
	UnitAmount             *int64 `json:"unit_amount"`
	Amount                 *int64
	TransformQuantity      *struct{} `json:"transform_quantity"`
	TransformUsage         *struct{} `json:"transform_usage"`
	Recurring              stripeRhythm
	stripeRhythm
}

type stripeRhythm struct {
	Interval string
	Count    int64  `json:"interval_count"`
	Usage    string `json:"usage_type"`
}

// stripeDiscount has its coupon under source in newer versions.
type stripeDiscount struct {
	Coupon link[stripeCoupon]
	Source struct{ Coupon link[stripeCoupon] }
}

type stripeCoupon struct {
	Duration, Currency string
	Percent            scalar `json:"percent_off"`
	Amount             int64  `json:"amount_off"`
}

type stripeTaxRate struct {
	Percentage scalar
	Inclusive  bool
}

func (s *Subscription) takeStripeItems(row Row) {
	from := row("items_data")
	items := slices.DeleteFunc(decode[[]stripeItem](s, from), func(item stripeItem) bool { return item.Quantity != nil && *item.Quantity == 0 })
	if s.isTrue(row("items_has_more")) {
		s.refuse(row("items_has_more"), "means that the file lacks some of the items; use rondo import --from stripe")
	}
	var totals []decimal.Decimal
	for _, item := range items {
		totals = append(totals, s.addStripeItem(row, item))
	}
	s.takeStripeDiscount(row, items, totals)

	var tax decimal.Decimal
	usual := append(decode[[]stripeTaxRate](s, row("default_tax_rates")), stripeTaxRate{Percentage: scalar(row("tax_percent").Text)})
	for i, item := range items {
		rates := item.TaxRates
		if len(rates) == 0 {
			rates = usual
		}
		for _, rate := range rates {
			if !rate.Inclusive {
				tax = tax.Add(percentOf(totals[i], rate.Percentage))
			}
		}
	}
	s.Cells["order_tax"] = row("default_tax_rates").WithNumber(s.stripeMajor(tax))
}

func percentOf(amount decimal.Decimal, percent scalar) decimal.Decimal {
	return amount.Mul(plainNumber(string(percent))).Shift(-2).Round(0)
}

func (s *Subscription) stripeMajor(amount decimal.Decimal) string {
	return payment.StripeMajor(amount, s.Cells["currency_code"].Text).String()
}

// addStripeItem returns the item's total, as Stripe counts money.
func (s *Subscription) addStripeItem(row Row, item stripeItem) decimal.Decimal {
	price := cmp.Or(item.Price, item.Plan, &stripePrice{})
	from, rhythm, unit := row("items_data").With(price.ID), cmp.Or(price.Recurring, price.stripeRhythm), cmp.Or(price.UnitAmount, price.Amount)
	terms := Cells{
		"frequency": from.With(rhythm.Interval), "interval_count": from.With(integer(max(rhythm.Count, 1))),
		"next_run_at": from.With(cmp.Or(string(item.PeriodEnd), row("current_period_end").Text)), "currency_code": row("currency").With(price.Currency),
	}
	for column, cell := range terms {
		if len(s.Items) > 0 && s.Cells[column] != cell {
			s.refuse(from, "is billed on other dates than the item before it, which Rondo cannot express in one subscription")
		}
		s.Cells[column] = cell
	}
	if row("status").Word() == "trialing" {
		s.Cells["trial_ends_at"] = s.Cells["next_run_at"]
	}
	switch {
	case rhythm.Usage == "metered":
		s.refuse(from, "is a metered price, whose usage an import cannot carry over; make the subscription on a metered plan")
	case price.Scheme == "tiered":
		s.refuse(from, "is a tiered price, whose tiers an import cannot carry over; make the subscription on a plan with those tiers")
	case price.TransformQuantity != nil || price.TransformUsage != nil:
		s.refuse(from, "is a price for a package of units, which Rondo cannot express")
	case unit == nil:
		s.refuse(from, "has no price in whole minor units, which Rondo cannot express")
	case row("currency").Text != "" && row("currency").Word() != price.Currency:
		s.refuse(from, "is a price in several currencies, and the file lacks its amount in "+row("currency").Text)
	}
	quantity, amount := *cmp.Or(item.Quantity, new(int64(1))), decimal.NewFromInt(*cmp.Or(unit, new(int64)))
	s.Items = append(s.Items, Cells{
		"sku_code": from.With(cmp.Or(price.LookupKey, price.ID)), "name": from.With(cmp.Or(price.Product.Object.Name, price.Nickname)),
		"quantity": from.WithNumber(integer(quantity)), "unit_amount": from.WithNumber(s.stripeMajor(amount)),
	})
	return amount.Mul(decimal.NewFromInt(quantity))
}

// takeStripeDiscount takes one coupon that lasts for ever off the price of a subscription's one item, and refuses any other.
func (s *Subscription) takeStripeDiscount(row Row, items []stripeItem, totals []decimal.Decimal) {
	from, discounts := row("discounts"), decode[[]link[stripeDiscount]](s, row("discounts"))
	if older := row("discount_coupon"); len(discounts) <= 1 && older.Text != "" {
		from, discounts = older, []link[stripeDiscount]{{Object: stripeDiscount{Coupon: decode[link[stripeCoupon]](s, older)}}}
	}
	if customers := row("customer_discount"); len(discounts) == 0 && customers.Text != "" {
		from, discounts = customers, []link[stripeDiscount]{decode[link[stripeDiscount]](s, customers)}
	}
	for _, item := range items {
		if row("discounts").Header != "" {
			discounts = append(discounts, item.Discounts...)
		}
	}
	if len(discounts) == 0 {
		return
	}
	coupon := cmp.Or(discounts[0].Object.Source.Coupon, discounts[0].Object.Coupon)
	terms := coupon.Object
	if len(discounts) > 1 || len(items) != 1 || terms.Duration != "forever" || terms.Amount > 0 && terms.Currency != s.Cells["currency_code"].Text {
		s.refuseIfSet(from.With(cmp.Or(coupon.ID, discounts[0].ID, "discount")), "is a discount, and an import carries over only one coupon, that lasts for ever, on one item")
		return
	}
	off := percentOf(totals[0], terms.Percent).Add(decimal.NewFromInt(terms.Amount))
	totals[0] = decimal.Max(totals[0].Sub(off), decimal.Zero)
	delete(s.Items[0], "unit_amount")
	s.Items[0]["line_amount"] = from.WithNumber(s.stripeMajor(totals[0]))
	s.notice("has a coupon that lasts for ever, and its price has that taken off")
}
