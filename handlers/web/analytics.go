package web

import (
	"slices"
	"strconv"
	"time"

	"rondo/resources/analytics"
)

const usualMonths = 12

// insight is the analytics of one currency, over some months.
type insight struct {
	At time.Time
	// Spans and Currencies lead to the other choices. There is none of one currency.
	Spans, Currencies []viewChoice
	// Headlines is empty for a shop with nothing to show.
	Headlines                           []headline
	Level, Movement, Churn, Recovery    plot
	Revenue, Losses, Cohorts, Recovered figureTable
	Reasons                             []reasonBar
	Outcomes                            []fact
	// Offers is nil if none was made.
	Offers *table
	// Renewing is true while newer figures are being worked out.
	Renewing bool
}

type viewChoice struct {
	Text, Href string
	Chosen     bool
}

// figureTable is figures by month, in a table that scrolls sideways on a phone.
type figureTable struct {
	Title    string
	Headings []string
	Rows     []figureRow
}

type figureRow struct {
	Month string
	Cells []figureCell
}

type figureCell struct {
	Text, Class string
	Notes       []string
}

func (t *figureTable) add(m analytics.Month, cells ...figureCell) {
	t.Rows = append(t.Rows, figureRow{monthName(m), cells})
}

func monthName(m analytics.Month) string { return m.Begins.Format("Jan 2006") }

func analyticsPage(v *visit) view {
	shown := view{template: "analytics", Title: "Analytics", Section: "/analytics"}
	if v.submitting {
		return shown
	}
	report, renewing, err := v.board().report(v)
	v.fail(err)
	if report == nil || err != nil {
		shown.refresh = renewing
		return shown
	}
	in := &insight{At: report.At, Renewing: renewing}
	shown.Data = in
	currencies := report.Currencies()
	if len(currencies) == 0 {
		return shown
	}
	currency, months := in.chooseCurrency(v, currencies), in.chooseSpan(v)
	period := currency.Last(months)
	in.addHeadlines(currency, period)
	in.addRevenue(currency.Code, period)
	in.addChurn(period)
	in.addReasons(currency.Cancellations(months, mostReasons))
	in.addOffers(currency.Offers(months))
	in.addCohorts(period)
	in.addRecovery(currency.Code, period)
	return shown
}

// chooseCurrency takes the first unless the address names another.
func (in *insight) chooseCurrency(v *visit, all []*analytics.Currency) *analytics.Currency {
	asked := slices.IndexFunc(all, func(c *analytics.Currency) bool { return c.Code == v.param("currency") })
	chosen := all[max(asked, 0)]
	if len(all) == 1 {
		return chosen
	}
	for _, c := range all {
		in.Currencies = append(in.Currencies, viewChoice{c.Code, v.with("currency", c.Code), c == chosen})
	}
	return chosen
}

func (in *insight) chooseSpan(v *visit) int {
	spans := []int{6, usualMonths, analytics.MaxMonths}
	chosen, _ := strconv.Atoi(v.param("months")) // Anything else is the usual span.
	if !slices.Contains(spans, chosen) {
		chosen = usualMonths
	}
	for _, n := range spans {
		in.Spans = append(in.Spans, viewChoice{counted(int64(n), "month"), v.with("months", strconv.Itoa(n)), n == chosen})
	}
	return chosen
}
