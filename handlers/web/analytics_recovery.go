package web

import (
	"slices"

	"rondo/resources/analytics"
	"rondo/resources/money"
)

func (in *insight) addRecovery(code string, period analytics.Period) {
	sum := period.Recovery()
	if sum.Declined.Count == 0 {
		return
	}
	of := func(part func(analytics.Recovery) analytics.Tally) []int64 {
		return monthValues(period, func(m analytics.Month) int64 { return part(m.Recovery).Amount })
	}
	in.Recovery = barPlot("What became of the renewals that were declined in each month", period, inMoney(code),
		series{"Recovered", "green", of(func(r analytics.Recovery) analytics.Tally { return r.Recovered })},
		series{"Still unpaid", "amber", of(func(r analytics.Recovery) analytics.Tally { return r.Open })},
		series{"Not recovered", "red", of(analytics.Recovery.Unpaid)})
	in.Outcomes = []fact{
		{Label: "Declined", Text: money.Format(sum.Declined.Amount, code)},
		{Label: "Recovered", Text: money.Format(sum.Recovered.Amount, code) + " (" + wholePercent(sum.Recovered.Amount, sum.Declined.Amount) + ")"},
		{Label: "Still unpaid", Text: money.Format(sum.Open.Amount, code), Href: "/admin/subscriptions?status=past_due"},
		{Label: "Not recovered", Text: money.Format(sum.Unpaid().Amount, code)},
	}

	in.Recovered = figureTable{Title: "Declined renewals by month", Headings: []string{"Month", "Declined", "Recovered", "Still unpaid", "Not recovered"}}
	cell := func(t analytics.Tally) figureCell {
		c := figureCell{Text: money.Format(t.Amount, code)}.fadedIf(t == analytics.Tally{})
		if t.Count > 0 {
			c.Notes = []string{counted(t.Count, "renewal")}
		}
		return c
	}
	for _, m := range slices.Backward(period) {
		r := m.Recovery
		in.Recovered.add(m, cell(r.Declined), cell(r.Recovered), cell(r.Open), cell(r.Unpaid()))
	}
}
