package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"rondo/resources/money"
	"rondo/resources/problem"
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

var (
	rounded               = regexp.MustCompile(`^\d(?:[.,]\d+)?[eE]\+\d+$`)
	namedTotal, namedEach = regexp.MustCompile(`total|lineamount`), regexp.MustCompile(`unit|each|peritem`)
	mangled               = regexp.MustCompile(`^(?i:null|\\N|#?N/A|#[A-Z/0]+[!?])$`)
)

// Form is the cells of a subscription, or of one of its items. Reading one that is wrong adds a fault, and gives the zero value.
type Form struct {
	file  *File
	cells []string
	// row has the cells, but for those whose places are in rows.
	row    int
	rows   map[int]int
	faults *[]Fault
}

// Open returns an entry's subscription and its items, whose faults gather in one list.
// A cell of the subscription may be left empty in all its rows but one.
func (f *File) Open(entry *Entry, faults *[]Fault) (subscription Form, items []Form) {
	subscription = Form{file: f, cells: make([]string, len(everyColumn)), row: entry.rows[0].number, rows: map[int]int{}, faults: faults}
	for n, row := range entry.rows {
		item := Form{file: f, cells: row.unpack(), row: row.number, faults: faults}
		repeats := func(earlier packedRow) bool { return earlier.cells == row.cells && earlier.number != row.number }
		if row.flaw != nil {
			*faults = append(*faults, *row.flaw)
		} else if entry.RondoID == "" && slices.ContainsFunc(entry.rows[:n], repeats) {
			item.Refuse("sku_code", "is in an earlier row that is just the same; remove one, or add their quantities up")
		}
		item.refuseMangled()
		items = append(items, item)
		for i, cell := range item.cells {
			switch earlier := subscription.cells[i]; {
			case cell == "" || ofItem[i]:
			case earlier == "" && n == 0:
				subscription.cells[i] = cell
			case earlier == "":
				subscription.cells[i], subscription.rows[i] = cell, row.number
			case !strings.EqualFold(earlier, cell):
				item.Refuse(everyColumn[i], "differs from %q in row %d, which is of the same subscription; make them agree, or give each its own reference",
					problem.Clip(subscription.Text(everyColumn[i])), subscription.rowOf(i))
			}
		}
	}
	subscription.Supply("reference", entry.Reference)
	subscription.Supply("customer_email", entry.email)
	f.fillCount(subscription, items[0], entry.Intervals)
	return subscription, items
}

func (f Form) refuseMangled() {
	const why = "is what a spreadsheet or a database leaves of a value; export the column again as text"
	for _, column := range []string{"reference", "customer_token", "payment_source_token"} {
		if mangled.MatchString(f.Text(column)) || rounded.MatchString(f.Text(column)) {
			f.Refuse(column, why+", or leave the cell empty")
		}
	}
	for _, column := range []string{"sku_code", "shipping_phone", "billing_phone", "customer_id"} {
		if rounded.MatchString(f.Text(column)) && (column != "customer_id" || f.Text("customer_email") == "") {
			f.Refuse(column, why)
		}
	}
}

// Row returns the number of the form's row, or of a subscription's first.
func (f Form) Row() int { return f.row }

func (f Form) rowOf(place int) int { return cmp.Or(f.rows[place], f.row) }

// Supply fills a subscription's cell, if it is empty, with what has been learnt elsewhere.
func (f Form) Supply(column, text string) {
	f.cells[places[column]] = cmp.Or(f.cells[places[column]], text)
}

// Notices returns what was assumed or left behind of a row, or of a whole subscription. Each completes "This subscription".
func (f Form) Notices() (notices []string) {
	for _, n := range strings.Fields(f.Text("notices")) {
		notices = append(notices, f.file.notices[number(n)])
	}
	return notices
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
	fault := Fault{f.rowOf(places[column]), f.file.nameOf(column), f.Text(column), fmt.Sprintf("%.1000s", fmt.Sprintf(format, args...))}
	if !slices.ContainsFunc(*f.faults, func(other Fault) bool { return other.Row == fault.Row && other.Column == fault.Column }) {
		*f.faults = append(*f.faults, fault)
	}
}

// Time reads a date. One without an offset is in the zone that its header or its layout has, and else in this one.
func (f Form) Time(column string, zone *time.Location) time.Time {
	if f.Text(column) == "" {
		return time.Time{}
	}
	t, err := f.file.dates.parse(f.Text(column), cmp.Or(f.file.zones[column], zone))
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

// Figure is Amount for what another system has worked out, which may be negative, and is rounded half up.
func (f Form) Figure(column, currency string) *int64 {
	value := f.decimal(column, currency)
	if value == nil {
		return nil
	}
	return new(value.Shift(money.Digits(currency)).Round(0).IntPart())
}

// Percent reads a rate, with its sign or without. It is nil for an empty cell.
func (f Form) Percent(column string) *decimal.Decimal { return f.decimal(column, percent) }

func (f Form) decimal(column, currency string) *decimal.Decimal {
	if f.Text(column) == "" {
		return nil
	}
	value, err := parseSigned(at(f.cells, places[column]), currency, f.file.decimalMarks)
	if err != nil {
		f.Refuse(column, "%v", err)
		return nil
	}
	return &value
}

// CheckCurrency refuses a subscription if its file says, in a cell or in a header, that its amounts are in another currency.
func (f Form) CheckCurrency(currency string) {
	if stated := f.Text("currency_code"); stated != "" && !strings.EqualFold(stated, currency) {
		f.Refuse("currency_code", "is not the market's currency, %s; import it into another market, with --market", currency)
	}
	for column, sign := range f.file.signs {
		if !money.IsSign(sign, currency) {
			f.Refuse(column, "is in %s, as its header says, and the market's currency is %s; import it into another market, with --market", sign, currency)
		}
	}
}

// IsNamedATotal reports whether the header of a column calls it a total, and not one for each unit.
func (f Form) IsNamedATotal(column string) bool {
	name := fold(f.file.nameOf(column))
	return namedTotal.MatchString(name) && !namedEach.MatchString(name)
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
