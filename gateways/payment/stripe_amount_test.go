package payment

import "testing"

func TestAmountsFollowStripesOwnRules(t *testing.T) {
	for _, c := range []struct {
		currency     string
		amount, want int64
	}{
		{"USD", 1599, 1599}, {"JPY", 80, 80}, {"KRW", 5000, 5000},
		{"ISK", 5, 500}, {"UGX", 5, 500},
		{"KWD", 18600, 18600}, {"KWD", 5124, 5120}, {"BHD", 5129, 5120},
	} {
		if got := stripeAmount(c.amount, c.currency); got != c.want {
			t.Errorf("%d %s goes as %d, want %d", c.amount, c.currency, got, c.want)
		}
	}
}
