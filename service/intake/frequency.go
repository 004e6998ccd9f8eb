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
		span := fmt.Sprintf("%d %ss", *count, unit)
		return cmp.Or(namedSpans[span], span)
	}
	return frequency
}

// countIntervals learns from the periods in a file how many intervals each price has, where the file does not say.
// A first period may have been cut short, so the longest counts.
func (f *File) countIntervals() {
	if !f.Has("period_start") {
		return
	}
	f.counts = map[string]int{}
	for _, e := range f.Entries {
		row := e.rows[0]
		f.counts[priceOf(row.text)] = max(f.counts[priceOf(row.text)], f.intervalsIn(row.text))
	}
}

func priceOf(text func(column string) string) string {
	return text("sku_code") + separator + text("frequency") + separator + text("unit_amount")
}

// fillCount gives a subscription the count that its own period shows, unless that is its first, and else its price's.
func (f *File) fillCount(subscription, item Form) {
	if subscription.Text("interval_count") != layout.CountUnknown {
		return
	}
	count := f.intervalsIn(item.Text)
	if count == 0 || item.Text("period_start") == item.Text("starts_at") {
		count = f.counts[priceOf(item.Text)]
	}
	// Stripe has no period of over three years, and few of over one. One that has ended is never charged.
	if count == 0 && (frequencyIn(item.Text("frequency")) == "yearly" || item.Text("status") == "cancelled") {
		count = 1
		subscription.Supply("notices", f.noticeMark("has no whole period that shows its count of years, and was taken to renew every year"))
	}
	if count > 0 {
		subscription.cells[places["interval_count"]] = strconv.Itoa(count)
	}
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
