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
