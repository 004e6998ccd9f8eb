package resources

import (
	"cmp"
	"testing"

	"rondo/resources/money"
)

func TestAnAmountIsConvertedHalfUp(t *testing.T) {
	for _, c := range []struct {
		amount         int64
		from, rate, to string
		want           int64
	}{
		{5000, "USD", "0.92", "EUR", 4600},
		{1005, "USD", "0.5", "EUR", 503},
		{1001, "USD", "0.4", "EUR", 400},
		{1999, "USD", "150", "JPY", 2999},
		{3000, "JPY", "0.0067", "USD", 2010},
		{5000, "USD", "0.307", "KWD", 15350},
		{5000, "USD", "0.000000000001", "EUR", 1},
		{0, "USD", "0.92", "EUR", 0},
		{money.Max, "USD", "1", "EUR", money.Max},
		{money.Max, "USD", "999999999", "EUR", -1},
	} {
		list := PriceList{CurrencyCode: c.to, ExchangeRate: c.rate}
		if got := *cmp.Or(list.Convert(c.amount, c.from), new(int64(-1))); got != c.want {
			t.Errorf("%d %s at %s is %d %s, want %d", c.amount, c.from, c.rate, got, c.to, c.want)
		}
	}
}

func TestAPlanTakesItsBasePlansOtherAmounts(t *testing.T) {
	for _, c := range []struct {
		story               string
		base, own           Plan
		adjustment, perUser int64
	}{
		{"a fee and a price for each user", Plan{Adjustment: 1000, PerUser: 400}, Plan{}, 920, 368},
		{"its own stay", Plan{Adjustment: 1000, PerUser: 400}, Plan{Adjustment: -1, PerUser: 2}, -1, 2},
		{"a discount of the whole price", Plan{Adjustment: -1999}, Plan{}, -1839, 0},
		{"the discount of the same trial", Plan{Adjustment: -1999, Trial: "3 days"}, Plan{Trial: "3 days"}, -1839, 0},
		{"a trial's discount is not a whole period's", Plan{Adjustment: -1999, Trial: "3 days"}, Plan{}, 0, 0},
		{"a free trial has no fee", Plan{Adjustment: 1000}, Plan{Trial: "3 days", FreeTrial: true}, 0, 0},
	} {
		c.base.Unit, c.base.CurrencyCode = new(int64(1999)), "USD"
		got := c.own.Following(&c.base, &PriceList{CurrencyCode: "EUR", ExchangeRate: "0.92"})
		if *got.Unit != 1839 || got.Adjustment != c.adjustment || got.PerUser != c.perUser {
			t.Errorf("%s: got %d, %d and %d for each user", c.story, *got.Unit, got.Adjustment, got.PerUser)
		}
	}
}
