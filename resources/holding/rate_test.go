package holding

import (
	"testing"
	"time"
)

func TestPerPeriod(t *testing.T) {
	const day = 24 * 60 * 60
	start := time.Date(2027, 6, 1, 0, 0, 0, 0, time.UTC)
	for name, c := range map[string]struct {
		days  int64
		funds []Fund
		want  int64
	}{
		"a whole period":                        {30, []Fund{{Amount: 2700}}, 2700},
		"a part, whose rounding is not scaled":  {1, []Fund{{Amount: 97}}, 2900},
		"a part with 15% off":                   {7, []Fund{{Amount: 400}, {Amount: 175}}, 2465},
		"a part with an amount off":             {15, []Fund{{Amount: 1200}}, 2400},
		"more than a period, of which one paid": {45, []Fund{{Amount: 2900}, {Amount: 1450, Trial: true}}, 2900},
		"time that was given":                   {10, []Fund{{}, {Amount: 967, Trial: true}}, 0},
		"a period that outlasts its trial":      {30, []Fund{{Amount: 900, Trial: true, TrialEnd: start}, {Amount: 2000}}, 2900},
	} {
		h := Holding{Goods: Goods{Unit: 2900}, Quantity: 1, Span: Span{start, later(start, c.days*day)}, Period: 30 * day, Funds: c.funds}
		if got := h.PerPeriod(); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
