package analytics

import (
	"testing"

	"pgregory.net/rapid"
)

func pays(amount int64) step { return step{state: paying, amount: amount} }

var (
	pauses = step{state: paused}
	leaves = step{state: lost}
)

func TestWhatMovesAMonth(t *testing.T) {
	for name, c := range map[string]struct {
		before step
		steps  []step
		want   Revenue
	}{
		"nothing":                     {pays(30), nil, Revenue{Start: 30, End: 30}},
		"new, and then more":          {step{}, []step{pays(30), pays(45)}, Revenue{New: 30, Expanded: 15, End: 45}},
		"up and down count once":      {pays(30), []step{pays(90), pays(20)}, Revenue{Start: 30, Reduced: 10, End: 20}},
		"a skip within the month":     {pays(30), []step{pauses, pays(30)}, Revenue{Start: 30, End: 30}},
		"a pause over its end":        {pays(30), []step{pauses}, Revenue{Start: 30, Reduced: 30, Paused: 30}},
		"back from it":                {pauses, []step{pays(30)}, Revenue{Expanded: 30, Resumed: 30, End: 30}},
		"paused, and then lost":       {pays(30), []step{pauses, leaves}, Revenue{Start: 30, Lost: 30}},
		"lost after an earlier pause": {pauses, []step{leaves}, Revenue{}},
		"new and lost":                {step{}, []step{pays(30), leaves}, Revenue{New: 30, Lost: 30}},
		"lost and back":               {pays(30), []step{leaves, pays(40)}, Revenue{Start: 30, Lost: 30, New: 40, Returned: 40, End: 40}},
	} {
		var m Month
		m.follow(c.before, c.steps, false)
		equal(t, name, m.Revenue, c.want)
	}
}

func TestThePartsOfAnyMonthAddUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var steps []step
		var at step
		for range rapid.IntRange(1, 10).Draw(t, "steps") {
			next := pays(rapid.Int64Range(1, 100).Draw(t, "amount"))
			if at.counts() {
				next = rapid.SampledFrom([]step{next, pays(0), pauses, leaves}).Draw(t, "step")
			}
			steps, at = append(steps, next), next
		}
		var m Month
		m.follow(steps[0], steps[1:], false)
		r, s := m.Revenue, m.Subscriptions
		if r.Start+r.New+r.Expanded-r.Reduced-r.Lost != r.End || r.End != at.amount || s.Exposed()-s.AllLost() != s.End {
			t.Fatalf("%+v does not add up", m)
		}
		if r.Paused > r.Reduced || r.Resumed > r.Expanded || r.Returned > r.New {
			t.Fatalf("a part of %+v is more than its whole", r)
		}
	})
}
