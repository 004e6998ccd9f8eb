package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schedule"
)

// Fault is one thing that is wrong with a row.
type Fault struct {
	Row           int
	Column, Value string
	// Fix completes a sentence that starts with the value.
	Fix string
}

func (f Fault) Error() string {
	value := strconv.Quote(problem.Clip(f.Value))
	if f.Value == "" {
		value = "the empty cell"
	}
	return fmt.Sprintf("row %d, column %s: %s %s", f.Row, f.Column, value, f.Fix)
}

// maxCompared is more rows than a subscription can have.
const maxCompared = 1000

// maxFaults is how many faults of one subscription are looked for.
const maxFaults = 1000

var mangled = regexp.MustCompile(`^(?i:\d(?:[.,]\d+)?E\+\d+|null|\\N|#?N/A|#[A-Z/0]+[!?])$`)

// Form is the cells of a subscription, or of one of its items. Reading one that is wrong adds a fault, and gives the zero value.
type Form struct {
	file   *File
	cells  []string
	rows   []int
	faults *[]Fault
}

// Open returns an entry's subscription and its items, whose faults gather in one list.
// A cell of the subscription may be left empty in all its rows but one.
func (f *File) Open(entry *Entry, faults *[]Fault) (subscription Form, items []Form) {
	subscription = Form{f, make([]string, len(Columns)), slices.Repeat([]int{entry.rows[0].number}, len(Columns)), faults}
	for n, row := range entry.rows {
		item := Form{f, strings.Split(row.cells, separator), slices.Repeat([]int{row.number}, len(Columns)), faults}
		if row.flaw != nil {
			*faults = append(*faults, *row.flaw)
		} else if entry.RondoID == "" && n > 0 && slices.ContainsFunc(entry.rows[:n], func(earlier packedRow) bool { return earlier.cells == row.cells }) {
			item.Refuse("sku_code", "is in an earlier row that is just the same; remove one, or add their quantities up")
		}
		for _, column := range []string{"reference", "customer_token", "payment_source_token"} {
			if mangled.MatchString(item.Text(column)) {
				item.Refuse(column, "is what a spreadsheet or a database leaves of a value; export the column again as text, or leave the cell empty")
			}
		}
		items = append(items, item)
		for i, cell := range item.cells {
			switch earlier := subscription.cells[i]; {
			case cell == "" || slices.Contains(ItemColumns, Columns[i]):
			case earlier == "":
				subscription.cells[i], subscription.rows[i] = cell, row.number
			case !strings.EqualFold(earlier, cell):
				item.Refuse(Columns[i], "differs from %q in row %d, which has the same reference; make them agree, or give each its own reference", problem.Clip(subscription.Text(Columns[i])), subscription.rows[i])
			}
		}
	}
	return subscription, items
}

// Flawed reports whether a row's cells cannot be trusted, so that any further fault would mislead.
func (e *Entry) Flawed() bool {
	return slices.ContainsFunc(e.rows, func(row packedRow) bool { return row.flaw != nil })
}

// Text returns a cell as it was written.
func (f Form) Text(column string) string {
	return strings.TrimPrefix(at(f.cells, places[column]), exact)
}

// Refuse adds a fault, unless the cell has one.
func (f Form) Refuse(column, format string, args ...any) {
	if len(*f.faults) >= maxFaults {
		return
	}
	fault := Fault{f.rows[places[column]], strings.TrimSpace(cmp.Or(f.file.called[column], column)), f.Text(column), fmt.Sprintf("%.1000s", fmt.Sprintf(format, args...))}
	if !slices.ContainsFunc(*f.faults, func(other Fault) bool { return other.Row == fault.Row && other.Column == fault.Column }) {
		*f.faults = append(*f.faults, fault)
	}
}

// Time reads a date. One without an offset is in the zone.
func (f Form) Time(column string, zone *time.Location) time.Time {
	if f.Text(column) == "" {
		return time.Time{}
	}
	t, err := f.file.dates.parse(f.Text(column), zone)
	if err != nil {
		f.Refuse(column, "%v", err)
	}
	return t
}

// Amount reads major units of a currency as minor ones, or with no currency a whole number. It is nil for an empty cell.
func (f Form) Amount(column, currency string) *int64 {
	if f.Text(column) == "" {
		return nil
	}
	n, err := parseNumber(at(f.cells, places[column]), currency, f.file.decimalMarks)
	if err != nil {
		f.Refuse(column, "%v", err)
		return nil
	}
	return &n
}

// Flag reads yes or no.
func (f Form) Flag(column string, usual bool) bool {
	switch strings.ToLower(f.Text(column)) {
	case "":
	case "true", "yes", "y", "1":
		return true
	case "false", "no", "n", "0":
		return false
	default:
		f.Refuse(column, "must be true or false")
	}
	return usual
}

var frequencyWords = map[string]string{
	"day": "daily", "week": "weekly", "month": "monthly", "year": "yearly", "annual": "yearly", "annually": "yearly", "quarterly": "three-month",
	"fortnightly": "2 weeks", "two month": "two-month", "three month": "three-month", "four month": "four-month", "six month": "six-month",
}

// Frequency reads the frequency, in any case, and in a few everyday words too.
func (f Form) Frequency() string {
	text := strings.TrimPrefix(strings.Join(strings.Fields(strings.ToLower(f.Text("frequency"))), " "), "every ")
	text = cmp.Or(frequencyWords[strings.ReplaceAll(text, "_", " ")], text)
	if _, err := schedule.Parse(text); err != nil {
		f.Refuse("frequency", `is not a frequency; write daily, weekly, monthly, yearly, a span such as "2 weeks", or cron that runs at most hourly`)
	}
	return text
}
