package web

import (
	"slices"

	"rondo/resources/analytics"
	"rondo/resources/money"
)

func (in *insight) addRevenue(code string, period analytics.Period) {
	of := func(part func(analytics.Revenue) int64) []int64 {
		return monthValues(period, func(m analytics.Month) int64 { return part(m.Revenue) })
	}
	in.Level = linePlot("Paid recurring revenue at the end of each month", period, inMoney(code),
		series{"Revenue", "green", of(func(r analytics.Revenue) int64 { return r.End })})
	in.Movement = barPlot("New, expanded, reduced and lost revenue in each month", period, inMoney(code),
		series{"New", "green", of(func(r analytics.Revenue) int64 { return r.New })},
		series{"Expanded", "blue", of(func(r analytics.Revenue) int64 { return r.Expanded })},
		series{"Reduced", "amber", of(func(r analytics.Revenue) int64 { return -r.Reduced })},
		series{"Lost", "red", of(func(r analytics.Revenue) int64 { return -r.Lost })})

	in.Revenue = figureTable{Title: "Revenue by month", Headings: []string{"Month", "At the start", "New", "Expanded", "Reduced", "Lost", "At the end"}}
	for _, m := range slices.Backward(period) {
		r := m.Revenue
		in.Revenue.add(m,
			figureCell{Text: money.Format(r.Start, code)},
			movementCell(r.New, code).noting(r.Returned, code, "came back").noting(r.Imported, code, "imported"),
			movementCell(r.Expanded, code).noting(r.Resumed, code, "resumed"),
			movementCell(-r.Reduced, code).noting(r.Paused, code, "paused"),
			movementCell(-r.Lost, code),
			figureCell{Text: money.Format(r.End, code), Class: "sum"})
	}
}

func movementCell(amount int64, code string) figureCell {
	return figureCell{Text: signedMoney(amount, code)}.fadedIf(amount == 0)
}

func (c figureCell) fadedIf(nothing bool) figureCell {
	if nothing {
		c.Class = "quiet"
	}
	return c
}

// noting adds a part of the cell's amount, if there is any.
func (c figureCell) noting(part int64, code, what string) figureCell {
	if part != 0 {
		c.Notes = append(c.Notes, money.Format(part, code)+" "+what)
	}
	return c
}
