package intake

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"rondo/resources/schedule"
	"rondo/service/intake/layout"
)

var (
	frequencyWords = map[string]string{
		"day": "daily", "week": "weekly", "month": "monthly", "year": "yearly", "annual": "yearly", "annually": "yearly", "quarterly": "three-month",
		"fortnightly": "2 weeks", "two month": "two-month", "three month": "three-month", "four month": "four-month", "six month": "six-month",
	}
	// units are the frequencies that an interval_count can multiply.
	units = map[string]string{"daily": "day", "weekly": "week", "monthly": "month", "yearly": "year", "days": "day", "weeks": "week", "months": "month", "years": "year"}
	// namedSpans are those that Rondo has a name for.
	namedSpans = map[string]string{
		"1 days": "daily", "1 weeks": "weekly", "1 months": "monthly", "1 years": "yearly",
		"2 months": "two-month", "3 months": "three-month", "4 months": "four-month", "6 months": "six-month", "12 months": "yearly",
	}
)

func frequencyIn(cell string) string {
	text := strings.TrimPrefix(strings.Join(strings.Fields(strings.ToLower(cell)), " "), "every ")
	return cmp.Or(frequencyWords[strings.ReplaceAll(text, "_", " ")], text)
}

// Frequency reads the frequency, in any case, and in a few everyday words too. An interval_count multiplies it.
func (f Form) Frequency() string {
	text := f.multiplied(frequencyIn(f.Text("frequency")))
	if _, err := schedule.Parse(text); err != nil {
		f.Refuse("frequency", `is not a frequency; write daily, weekly, monthly, yearly, a span such as "2 weeks", or cron that runs at most hourly`)
	}
	return text
}

func (f Form) multiplied(frequency string) string {
	const most = 999
	if f.Text("interval_count") == layout.CountUnknown {
		f.Refuse("frequency", "could be every one or every few, and no whole period at this price shows which; give it in a column Interval Count, or use rondo import --from stripe")
		return frequency
	}
	count, unit := f.Amount("interval_count", ""), units[frequency]
	switch {
	case count == nil, *count == 1 && unit == "":
	case *count < 1 || *count > most:
		f.Refuse("interval_count", "must be between 1 and %d", most)
	case unit == "":
		f.Refuse("frequency", "cannot be counted %d times; write day, week, month or year", *count)
	default:
		return spanOf(*count, unit)
	}
	return frequency
}

func spanOf(count int64, unit string) string {
	span := fmt.Sprintf("%d %ss", count, unit)
	return cmp.Or(namedSpans[span], span)
}

// intervals are the most that the periods at one price have. A first period may have been cut short, so those are counted apart.
type intervals struct{ first, later int }

// countIntervals learns from the periods in a file how many intervals each price has, where the file does not say.
func (f *File) countIntervals() {
	if !f.Has("period_start") {
		return
	}
	f.counts = map[string]intervals{}
	for _, e := range f.Entries {
		text := e.rows[0].text
		most := f.counts[priceOf(text)]
		if isFirstPeriod(text) {
			most.first = max(most.first, f.intervalsIn(text))
		} else {
			most.later = max(most.later, f.intervalsIn(text))
		}
		f.counts[priceOf(text)] = most
	}
}

func isFirstPeriod(text func(column string) string) bool {
	return text("period_start") == text("starts_at")
}

func priceOf(text func(column string) string) string {
	return text("sku_code") + separator + text("frequency") + separator + text("unit_amount")
}

// fillCount gives a subscription the count that is known of it, else that of its own period unless that is its first, else its price's.
func (f *File) fillCount(subscription, item Form, count int) {
	if subscription.Text("interval_count") != layout.CountUnknown {
		return
	}
	if count == 0 && !isFirstPeriod(item.Text) {
		count = f.intervalsIn(item.Text)
	}
	most := f.counts[priceOf(item.Text)]
	switch {
	case count > 0:
	case most.later > 0:
		count = max(most.later, most.first)
	case item.Text("status") == "cancelled":
		count = max(most.first, 1)
	case most.first > 0:
		count = most.first
		subscription.Supply("notices", f.noticeMark("has only a first period to show how often it renews, and that may have been cut short. Check its frequency"))
	// Stripe has few periods of over a year, and one that is ending is never charged.
	case frequencyIn(item.Text("frequency")) == "yearly", item.Text("cancel_at_period_end") != "":
		count = 1
		subscription.Supply("notices", f.noticeMark("has no whole period that shows its count of intervals, and that was taken to be 1"))
	default:
		return
	}
	subscription.cells[places["interval_count"]] = strconv.Itoa(count)
}

// intervalsIn returns how many days, weeks, months or years a row's period has, or 0 if that is no whole number.
func (f *File) intervalsIn(text func(column string) string) int {
	from, fromErr := f.dates.parse(text("period_start"), time.UTC)
	to, toErr := f.dates.parse(text("next_run_at"), time.UTC)
	if fromErr != nil || toErr != nil || !to.After(from) {
		return 0
	}
	length, each := int(to.Sub(from).Round(24*time.Hour).Hours()/24), 1
	switch unit := units[frequencyIn(text("frequency"))]; unit {
	case "week":
		each = 7
	case "month", "year":
		clipped := func(short, long time.Time) bool { return short.Day() < long.Day() && short.AddDate(0, 0, 1).Day() == 1 }
		if from.Day() != to.Day() && !clipped(from, to) && !clipped(to, from) {
			return 0
		}
		length = 12*(to.Year()-from.Year()) + int(to.Month()-from.Month())
		if unit == "year" {
			each = 12
		}
	}
	if length%each != 0 {
		return 0
	}
	return length / each
}
