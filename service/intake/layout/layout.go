// Package layout reads other systems' files. Each layout is one file here, which turns one of their rows into Rondo's.
// It only moves text: dates and amounts are read later, when the whole file has shown how it writes them.
package layout

import (
	"slices"
	"strings"
)

// All are the layouts. Of two that fit a file equally well, the first is taken.
var All = []*Layout{wooImport, wooExport, wooAPI, shopify, recharge, stripeDashboard, StripeAPI}

// Layout is one kind of file.
type Layout struct {
	// System is what --from calls it, Vendor is its name, and Name completes "Read as".
	System, Vendor, Name string
	// Marks are the columns that tell it from other files.
	Marks []string
	// Needs are those without which someone could be charged wrongly.
	Needs []string
	// Copies has, for some of Rondo's columns, the one that holds just that. Reads are the others that Read looks at.
	Copies map[string]string
	Reads  []string
	// Skips are those that bear on no charge. A * at either end stands for any text.
	Skips []string
	// InUTC is true if its times and its schedules are in UTC.
	InUTC bool
	// OneRowEach is true if a subscription is never more than one row.
	OneRowEach bool
	// Advice is what a merchant must know of any such file.
	Advice []string

	read func(Row, *Subscription)
}

// Columns returns those that the layout understands.
func (l *Layout) Columns() []string {
	columns := slices.Clone(l.Reads)
	for _, theirs := range l.Copies {
		columns = append(columns, theirs)
	}
	slices.Sort(columns)
	return slices.Compact(columns)
}

// Read returns what a row says, in Rondo's columns.
func (l *Layout) Read(row Row) *Subscription {
	s := &Subscription{Cells: make(Cells, 40)}
	for ours, theirs := range l.Copies {
		s.Cells[ours] = row(theirs)
	}
	l.read(row, s)
	return s
}

// Row returns the cell of one of the layout's columns. It is empty if the file lacks the column.
type Row func(column string) Cell

// First returns the first of some cells that has a value, or else the last.
func (r Row) First(columns ...string) (cell Cell) {
	for _, column := range columns {
		cell = r(column)
		if cell.Text != "" {
			break
		}
	}
	return cell
}

// Cell is a value, and where the file has it.
type Cell struct {
	// Header is empty if the file has no such column.
	Header, Text string
	// Number is set if the value can only be this number, however the file writes its decimals.
	Number string
}

// Word returns the text in lower case.
func (c Cell) Word() string { return strings.ToLower(c.Text) }

// With returns another value that has been worked out from the cell.
func (c Cell) With(text string) Cell { return Cell{Header: c.Header, Text: text} }

// WithNumber is With for a number that has a decimal point.
func (c Cell) WithNumber(number string) Cell { return Cell{c.Header, number, number} }

// IsZero reports whether the cell is empty, or a number that is zero.
func (c Cell) IsZero() bool { return strings.Trim(c.Text, "0.,-%") == "" || c.Number == "0" }

// Cells are values by Rondo's column.
type Cells map[string]Cell

// Subscription is what one row says of a subscription.
type Subscription struct {
	Cells Cells
	Items []Cells
	// Group is the same in the rows of one subscription, where a layout has no ids and a row for each item.
	Group string
	// Notices each complete "This subscription", and say what was assumed or left behind.
	Notices []string
	// Refused is the cell that Rondo cannot express, and Why completes a sentence that starts with its value.
	Refused Cell
	Why     string
}

// The values of the column gateway that are no gateway's own name.
const (
	ByHand = "manual"
	Stripe = "stripe"
)

// The values of the column ask_stripe, which says where Stripe may have a card that the file lacks.
const (
	AskForCustomer     = "customer"
	AskForSubscription = "subscription"
)

// CountUnknown is an interval_count that only the length of a period shows.
const CountUnknown = "?"

func (s *Subscription) set(column, text string) { s.Cells[column] = Cell{Text: text} }

func (s *Subscription) notice(text string) { s.Notices = append(s.Notices, text) }

// refuse keeps the first reason.
func (s *Subscription) refuse(cell Cell, why string) {
	if s.Why == "" {
		s.Refused, s.Why = cell, why
	}
}

// refuseIfSet refuses a subscription for a cell that has a value, and says how to import it all the same.
func (s *Subscription) refuseIfSet(cell Cell, what string) {
	if !cell.IsZero() {
		s.refuse(cell, what+`; to import it without that, leave the column out with --map "`+cell.Header+`="`)
	}
}

// isTrue reads yes or no, where an empty cell is no.
func (s *Subscription) isTrue(cell Cell) bool {
	switch cell.Word() {
	case "true", "yes", "y", "1":
		return true
	case "", "false", "no", "n", "0":
	default:
		s.refuse(cell, "must be true or false")
	}
	return false
}

// standing is what one of a system's statuses is in Rondo.
type standing struct {
	status string
	// unpaid is true if the present period has not been paid for, given if it may not have been, and ending if it is the last.
	unpaid, given, ending bool
	notice                string
}

func (s *Subscription) takeStatus(cell Cell, word string, statuses map[string]standing) {
	is, known := statuses[word]
	if !known {
		s.refuse(cell, "is not a status that Rondo knows of this system; change it to one that is")
		return
	}
	s.Cells["status"] = cell.With(is.status)
	if is.unpaid {
		s.set("unpaid", "true")
	}
	if is.given {
		s.set("given", "true")
	}
	if is.ending {
		s.set("cancel_at_period_end", "true")
	}
	if is.notice != "" {
		s.notice(is.notice)
	}
}

func (s *Subscription) ended() bool { return s.Cells["status"].Text == "cancelled" }

func names(list string) []string { return strings.Fields(list) }

// addressColumns pairs the fields of an address with a system's columns, where "-" is one that it lacks.
// They are in the order first name, last name, company, two lines, city, postcode, state, country and phone.
func addressColumns(copies map[string]string, ours, prefix, theirs string) map[string]string {
	for i, field := range names("first_name last_name company line_1 line_2 city zip_code state_code country_code phone") {
		if column := names(theirs)[i]; column != "-" {
			copies[ours+field] = prefix + column
		}
	}
	return copies
}
