package web

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/schedule"
)

var usualFrequencies = []string{"weekly", "2 weeks", "monthly", "2 months", "3 months", "6 months", "yearly"}

// askFrequencies keeps the model's own order and spelling, which its storefront may show.
func askFrequencies(f *form, m *resources.SubscriptionModel) {
	listed := func(in []string) func(string) bool {
		return func(text string) bool {
			return slices.ContainsFunc(in, func(other string) bool { return schedule.Same(text, other) })
		}
	}
	offered := slices.Concat(m.Frequencies, slices.DeleteFunc(slices.Clone(usualFrequencies), listed(m.Frequencies)))
	f.own(&input{
		Name: "frequencies", Label: "Frequencies", Type: "checkboxes", Value: strings.Join(m.Frequencies, "\n"), Options: optionsOf(offered, howOften),
		Hint: "What a subscriber can change to. A product’s own plans are on offer whatever is ticked here.",
	}).own(&input{Name: "another_frequency", Label: "Another frequency", Type: "frequency"})
	f.step(func(d *draft) {
		if !f.touched("frequencies", "another_frequency") {
			return
		}
		ticked, another := linesOf(f.typed("frequencies")), f.typed("another_frequency")
		chosen := slices.DeleteFunc(slices.Clone(offered), func(text string) bool { return !slices.Contains(ticked, text) })
		if _, err := schedule.Parse(another); another != "" && err != nil {
			d.refuse("another_frequency", "%v", err)
		} else if another != "" && !listed(chosen)(another) {
			chosen = append(chosen, another)
		}
		if len(chosen) == 0 {
			d.refuse("frequencies", "tick at least one")
		}
		putList(d, "frequencies", chosen)
	})
}

func askRetries(f *form, m *resources.SubscriptionModel) {
	const name, day, year = "retry_delays_hours", 24, 8760
	var rows [][]string
	for _, hours := range m.RetryDelays {
		if hours%day == 0 {
			rows = append(rows, []string{digitsOf(new(hours / day)), "days"})
		} else {
			rows = append(rows, []string{digitsOf(&hours), "hours"})
		}
	}
	f.own(rowsInput(name, "Try again", "Each row is one more try, counted from the try before. Empty a row to take it away.", rows,
		&input{Name: "count", Label: "After", Type: "number"}, &input{Name: "unit", Label: "Unit", Type: "select", Value: "days", Options: optionsOf([]string{"days", "hours"}, same)}))
	f.step(func(d *draft) {
		if !f.touched(name) {
			return
		}
		var delays []int64
		for i, row := range d.rows(name) {
			unit := cmp.Or(map[string]int64{"days": day}[row[1]], 1)
			n, err := wholeFrom(1, year/unit)(row[0])
			if err != nil {
				d.refuse(name, "row %d %v", i+1, err)
			}
			delays = append(delays, n*unit)
		}
		putList(d, name, delays)
	})
}

var shiftChoices = []choice{
	{"never", "Later orders keep their usual dates", "Monthly on the 15th stays on the 15th."},
	{"blackout", "They count from the new day, if a closed date moved it", "Only for the dates under Closed days."},
	{"any_closed_day", "They always count from the new day", "Also after a weekend. Moved to the 17th, it stays on the 17th."},
}

func askCalendar(f *form, m *resources.SubscriptionModel) {
	var months []option
	for month := time.January; month <= time.December; month++ {
		months = append(months, option{strconv.Itoa(int(month)), month.String()})
	}
	var closed [][]string
	for _, date := range m.BlackoutDates {
		closed = append(closed, []string{date})
	}
	f.fold("Days when orders are made", len(m.RunWeekdays)+len(m.RunMonthDays)+len(m.RunMonths)+len(closed) > 0).
		asks("time_zone", "Time zone", "Where these days begin and end.").
		asks("run_month_days", "Only on these days of the month", "Such as 1, 15. Leave it empty for all.").
		choose("run_weekdays", optionsOf(schedule.Weekdays, capital)).labelled("Only on these weekdays", "With none ticked, all are open.").
		own(&input{
			Name: "run_months", Label: "Only in these months", Hint: "With none ticked, all are open.", Type: "checkboxes", Options: months,
			Value: strings.Join(pluck(m.RunMonths, func(n int64) string { return digitsOf(&n) }), "\n"),
		}).
		own(rowsInput("blackout_dates", "Closed days", "An order that falls on one waits for the next open day. Save to get more rows.", closed, &input{Name: "date", Label: "Date", Type: "date"})).
		picks("shift_anchor", "After an order has waited for an open day", shiftChoices...)
	f.step(func(d *draft) {
		if f.touched("blackout_dates") {
			putList(d, "blackout_dates", pluck(d.rows("blackout_dates"), func(row []string) string { return row[0] }))
		}
		if f.touched("run_months") {
			putList(d, "run_months", tickedNumbers(f.typed("run_months")))
		}
	})
}

func tickedNumbers(lines string) (numbers []int64) {
	for _, line := range linesOf(lines) {
		n, _ := strconv.ParseInt(line, 10, 64) // Anything else is 0, which the model refuses.
		numbers = append(numbers, n)
	}
	slices.Sort(numbers)
	return numbers
}
