package web

import (
	"fmt"
	"strings"
	"testing"

	"rondo/resources/analytics"
)

func TestAPlotsScaleIsRound(t *testing.T) {
	for want, c := range map[string]struct {
		by       measure
		up, down int64
	}{
		"$1 $0":                             {inMoney("USD"), 0, 0},
		"$1,500 $1,000 $500 $0":             {inMoney("USD"), 123_456, 0},
		"$200 $100 $0 −$100":                {inMoney("USD"), 15_000, -9_000},
		"¥20,000 ¥15,000 ¥10,000 ¥5,000 ¥0": {inMoney("JPY"), 20_000, 0},
		"6% 4% 2% 0%":                       {inPercent, 55, 0},
	} {
		p := barPlot("", make(analytics.Period, 1), c.by, series{values: []int64{c.up}}, series{values: []int64{c.down}})
		if got := strings.Join(p.Ticks, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestBarsStackAwayFromZero(t *testing.T) {
	var all []series
	for _, value := range []int64{200, 100, 0, -50, -50} {
		all = append(all, series{values: []int64{value}})
	}
	var got []string
	for _, bar := range barPlot("", make(analytics.Period, 1), inMoney("USD"), all...).Slots[0].Bars {
		got = append(got, fmt.Sprint(bar.Y, "+", bar.Height))
	}
	if want := "250+500 0+250 750+125 875+125"; strings.Join(got, " ") != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
