package resources

import "testing"

func TestRevenueLeavesOutAnItemWhoseNextOrderIsItsLast(t *testing.T) {
	for _, c := range []struct {
		story string
		runs  *int64
		terms *PlanTerms
		want  int64
	}{
		{"an item with no end", nil, nil, 2000},
		{"a one-off", new(int64(1)), nil, 1200},
		{"an item with two runs left", new(int64(2)), nil, 2000},
		{"the last run of a plan that leads to another", new(int64(1)), &PlanTerms{Next: &PlanTerms{}}, 2000},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := dueInFebruary()
			s.CurrencyCode, s.Subtotal = "USD", 2000
			f := NewFigures(at("2027-01-10 15:00"))
			f.LeaveOut(&SubscriptionItem{SubscriptionID: s.ID, RunsRemaining: c.runs, Goods: Goods{Total: 800, Terms: c.terms}})
			f.Add(s)
			f.Total()
			wantEqual(t, "revenue", f.Recurring, map[string]int64{"USD": c.want})
		})
	}
}

func TestRevenueCountsOnlyOpenDays(t *testing.T) {
	// The 365 days after Thursday 3 June 2027 have 53 Fridays, and 52 of each other day.
	for _, c := range []struct {
		story, frequency string
		weekdays         []string
		want             int64
	}{
		{"daily, on any day", "daily", nil, 36500},
		{"daily, on Fridays", "daily", []string{"fri"}, 5300},
		{"daily, on working days", "daily", []string{"mon", "tue", "wed", "thu", "fri"}, 26100},
		{"monthly runs only wait", "monthly", []string{"fri"}, 1200},
	} {
		t.Run(c.story, func(t *testing.T) {
			m, s := newModel(), monthly("2027-06-03 15:00", "2027-06-04 15:00")
			m.ID, m.RunWeekdays = "model", c.weekdays
			s.ModelID, s.Frequency, s.CurrencyCode, s.Subtotal = m.ID, c.frequency, "USD", 1200
			f := NewFigures(at("2027-06-03 15:00"))
			f.UseModel(m)
			f.Add(s)
			f.Total()
			wantEqual(t, "revenue", f.Recurring, map[string]int64{"USD": c.want})
		})
	}
}
