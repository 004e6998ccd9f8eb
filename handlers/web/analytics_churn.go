package web

import (
	"fmt"
	"slices"

	"rondo/resources/analytics"
	"rondo/resources/pricing"
)

const mostReasons = 6

// reasonBar is a reason for cancelling. Its Width is a percentage of the longest bar.
type reasonBar struct {
	Text, Count, Share, Colour string
	Width                      int64
}

func (in *insight) addChurn(period analytics.Period) {
	of := func(cause analytics.Cause) []int64 {
		return monthValues(period, func(m analytics.Month) int64 { return tenths(m.Subscriptions.Lost[cause], m.Subscriptions.Exposed()) })
	}
	in.Churn = barPlot("The share of subscriptions lost in each month", period, inPercent,
		series{"By choice", "purple", of(analytics.ByChoice)},
		series{"Failed payment", "red", of(analytics.ByFailedPayment)},
		series{"Other endings", "grey", of(analytics.Otherwise)})

	in.Losses = figureTable{Title: "Subscriptions by month", Headings: []string{"Month", "At the start", "New", "By choice", "Failed payment", "Other endings", "At the end", "Churn"}}
	for _, m := range slices.Backward(period) {
		s := m.Subscriptions
		lost := func(cause analytics.Cause) figureCell {
			cell := figureCell{Text: count(s.Lost[cause])}.fadedIf(s.Lost[cause] == 0)
			if s.Lost[cause] > 0 {
				cell.Notes = []string{tenthsText(tenths(s.Lost[cause], s.Exposed()))}
			}
			return cell
		}
		in.Losses.add(m,
			figureCell{Text: count(s.Start)}, figureCell{Text: count(s.New)},
			lost(analytics.ByChoice), lost(analytics.ByFailedPayment), lost(analytics.Otherwise),
			figureCell{Text: count(s.End)}, figureCell{Text: tenthsText(tenths(s.AllLost(), s.Exposed())), Class: "sum"})
	}
}

func (in *insight) addReasons(c analytics.Cancellations) {
	reasons := slices.Concat(c.Reasons, []analytics.Reason{{Text: "Other reasons", Count: c.Others}, {Text: "No reason given", Count: c.Unexplained}})
	var total, most int64
	for _, r := range reasons {
		total, most = total+r.Count, max(most, r.Count)
	}
	for i, r := range reasons {
		bar := reasonBar{Text: r.Text, Count: count(r.Count), Share: wholePercent(r.Count, total), Colour: "purple", Width: max(pricing.Share(100, r.Count, most), 1)}
		if i >= len(c.Reasons) {
			bar.Colour = "grey"
		}
		if r.Count > 0 {
			in.Reasons = append(in.Reasons, bar)
		}
	}
}

func wholePercent(part, whole int64) string { return fmt.Sprint(pricing.Share(100, part, whole), "%") }

func (in *insight) addCohorts(period analytics.Period) {
	const shades = 5
	in.Cohorts = figureTable{Title: "Retention by cohort", Headings: []string{"First paid", "Size"}}
	for _, m := range period {
		if m.Cohort.Size == 0 {
			continue
		}
		for age := len(in.Cohorts.Headings) - 2; age < len(m.Cohort.Retained); age++ {
			in.Cohorts.Headings = append(in.Cohorts.Headings, fmt.Sprint("Month ", age+1))
		}
		cells := make([]figureCell, len(in.Cohorts.Headings)-1)
		cells[0].Text = count(m.Cohort.Size)
		for age, n := range m.Cohort.Retained {
			cells[age+1] = figureCell{Text: wholePercent(n, m.Cohort.Size), Class: fmt.Sprint("shade shade-", shades*n/m.Cohort.Size)}
		}
		in.Cohorts.add(m, cells...)
	}
}
