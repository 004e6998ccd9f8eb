package resources

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/shopspring/decimal"

	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/resources/schedule"
)

var ratePattern = regexp.MustCompile(`^\d{1,9}(\.\d{1,12})?$`)

// Validate implements schema.Validator.
func (l *PriceList) Validate() error {
	switch {
	case l.ExchangeRate == "" && l.BaseID != "":
		return problem.Invalid("exchange_rate", "is needed with a base_price_list")
	case l.ExchangeRate != "" && (!ratePattern.MatchString(l.ExchangeRate) || strings.Trim(l.ExchangeRate, "0.") == ""):
		return problem.Invalid("exchange_rate", `must be a decimal above zero, such as "0.92", with at most 9 digits before the point and 12 after it`)
	}
	return nil
}

// Convert returns an amount of the base list's currency in this list's, half up. What costs something never comes to nothing.
// It is nil if that is more than an amount can be.
func (l *PriceList) Convert(amount int64, from string) *int64 {
	rate, err := decimal.NewFromString(l.ExchangeRate)
	if err != nil {
		return nil
	}
	converted := decimal.NewFromInt(amount).Mul(rate).Shift(money.Digits(l.CurrencyCode) - money.Digits(from)).Round(0)
	if converted.GreaterThan(decimal.NewFromInt(money.Max)) {
		return nil
	}
	return new(max(converted.IntPart(), min(amount, 1)))
}

// Follow makes a price the conversion of one of the base list's. It reports false if that is too large.
func (p *Price) Follow(base *Price, list *PriceList) bool {
	amount := list.Convert(base.Amount, base.CurrencyCode)
	if amount == nil {
		return false
	}
	p.PriceListID, p.CurrencyCode, p.SKUID, p.SKUCode = list.ID, list.CurrencyCode, base.SKUID, base.SKUCode
	p.Converted, p.Amount, p.CompareAt = true, *amount, nil
	if base.CompareAt != nil {
		p.CompareAt = list.Convert(*base.CompareAt, base.CurrencyCode)
	}
	return true
}

// Mirrors reports whether a plan of another market is the same offer as this one, whatever its name and price.
func (p *Plan) Mirrors(other *Plan) bool {
	sameLength := *cmp.Or(p.Length, new(int64)) == *cmp.Or(other.Length, new(int64))
	return p.SKUID == other.SKUID && schedule.Same(p.Frequency, other.Frequency) && sameLength && p.PricingModel == other.PricingModel &&
		p.Metered == other.Metered && p.Perpetual == other.Perpetual
}

// Following returns a copy of a plan with a priced base plan's amounts, converted, where it has none of its own. It is nil if one is too large.
func (p *Plan) Following(base *Plan, list *PriceList) *Plan {
	// A discount is converted by its size, so that one which is the whole price stays so.
	size := max(base.Adjustment, -base.Adjustment)
	unit, perUser, adjustment := list.Convert(*base.Unit, base.CurrencyCode), list.Convert(base.PerUser, base.CurrencyCode), list.Convert(size, base.CurrencyCode)
	if unit == nil || perUser == nil || adjustment == nil {
		return nil
	}
	follower := *p
	follower.Unit, follower.PerUser = unit, cmp.Or(p.PerUser, *perUser)
	switch {
	case p.Adjustment != 0 || p.FreeTrial:
	case base.Adjustment > 0:
		follower.Adjustment = *adjustment
	case base.Trial == "" || base.Trial == p.Trial || schedule.Same(base.Trial, p.Trial): // What comes off a trial must not come off a longer time.
		follower.Adjustment = -*adjustment
	}
	return &follower
}
