package web

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/service"
	"rondo/service/access"
)

type overview struct {
	*standing
	Revenue, Coming []string
	Chart           chart
	Days, Stock     *table
	Recent          []entry
	Empty           bool
}

// chart is the orders of each coming day, in a box that is 100 high and 10 wide for each bar.
type chart struct {
	Bars                []bar
	Width               int
	Orders, Most        int64
	First, Middle, Last string
}

type bar struct {
	X, Y, Height int64
	Title        string
}

func overviewPage(v *visit) view {
	shown := view{template: "overview", Title: "Overview"}
	if v.submitting {
		return shown
	}
	if v.Owns() && !v.has(resources.Markets) {
		return view{goTo: "/admin/setup"}
	}
	s, renewing, err := v.board().standing(v)
	v.fail(err)
	if shown.refresh = renewing; s == nil || err != nil {
		return shown
	}
	o := overview{standing: s, Revenue: amounts(s.Figures.Recurring), Empty: len(s.Figures.Months) == 0}
	if s.forecast != nil {
		o.addForecast(s.forecast)
	}
	o.Recent, _ = v.history("page", ofSubscriptions(""))
	o.Recent = o.Recent[:min(len(o.Recent), 6)]
	shown.Data = o
	return shown
}

func amounts(byCurrency map[string]int64) []string {
	return pluck(slices.Sorted(maps.Keys(byCurrency)), func(code string) string { return money.Format(byCurrency[code], code) })
}

func dayOf(date string) string {
	t, _ := time.Parse(time.DateOnly, date) // The forecast has written it.
	return day(t)
}

func (o *overview) addForecast(f *resources.Forecast) {
	c, revenue := &o.Chart, map[string]int64{}
	o.Days = newTable("", "Day", "#Orders", "#Revenue")
	for _, d := range f.Days {
		c.Orders, c.Most = c.Orders+d.Count, max(c.Most, d.Count)
		for code, amount := range d.Revenue {
			revenue[code] += amount
		}
	}
	for i, d := range f.Days {
		if d.Count > 0 {
			height, worth := max(100*d.Count/c.Most, 1), strings.Join(amounts(d.Revenue), ", ")
			c.Bars = append(c.Bars, bar{int64(10*i + 1), 100 - height, height, dayOf(d.Date) + ": " + counted(d.Count, "order") + ", " + worth})
			o.Days.add(cell{Text: dayOf(d.Date)}, cell{Text: count(d.Count)}, cell{Text: worth})
		}
	}
	c.Width, c.First, c.Middle, c.Last = 10*len(f.Days), dayOf(f.Days[0].Date), dayOf(f.Days[len(f.Days)/2].Date), day(f.Until)
	o.Coming = amounts(revenue)

	o.Stock = newTable("No tracked SKU runs out in the next 30 days.", "SKU", "Runs out", "#In stock", "#Needed")
	for _, sku := range f.SKUs {
		if sku.RunsOutOn != nil && len(o.Stock.Rows) < pageSize {
			o.Stock.add(cell{Text: sku.Code, Href: searchPath("sku_code", sku.Code)}, cell{Text: dayOf(*sku.RunsOutOn)}, cell{Text: count(*sku.Stock)}, cell{Text: count(sku.Units)})
		}
	}
}

// lookAhead adds the forecast, or why it was refused. Its limit grows with the shop, to a weekly order for each subscription and some more.
func (s *standing) lookAhead(ctx context.Context, svc *service.Service, who access.Caller) (err error) {
	limits := service.ForecastLimits{Orders: 100_000 + 5*s.Figures.ByStatus[string(resources.Active)], Time: 10 * time.Minute}
	s.forecast, err = svc.ForecastWithin(ctx, who, outlookDays, limits)
	if refusal := problem.Of(err); refusal != nil {
		reason, _, _ := strings.Cut(refusal[0].Detail, ";")
		s.NoForecast = capital(reason) + "."
		err = nil
	}
	return err
}
