package intake

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
)

const (
	// rowOverhead is what a row takes besides its cells.
	rowOverhead = 160
	// maxEntryBytes is the cells of one subscription.
	maxEntryBytes = 16 << 20
)

// Entry is the rows of one subscription.
type Entry struct {
	Reference, RondoID string
	// Made is true if the file has no ids, so that the reference stands for what the rows say.
	Made bool
	// Intervals, if set, is an interval_count that the file lacks, and that has been learnt elsewhere.
	Intervals int

	rows []packedRow
	// email is from the file of customers.
	email string
}

// packedRow keeps a row in one string, so that a large file fits in little memory.
type packedRow struct {
	number int
	cells  string
	// flaw is set if the row as a whole cannot be trusted.
	flaw *Fault
}

func (row packedRow) unpack() []string { return strings.Split(row.cells, separator) }

// text returns one cell as it was written.
func (row packedRow) text(column string) string {
	start := 0
	for before := places[column]; before > 0 && start < len(row.cells); start++ {
		if row.cells[start] == separator[0] {
			before--
		}
	}
	cell, _, _ := strings.Cut(row.cells[start:], separator)
	return strings.TrimPrefix(cell, exact)
}

// Text returns a cell of the subscription, without the work of opening it.
func (e *Entry) Text(column string) string {
	for _, row := range e.rows {
		if text := row.text(column); text != "" {
			return text
		}
	}
	if column == "customer_email" {
		return e.email
	}
	return ""
}

// Customer is the same for the subscriptions of one customer.
func (e *Entry) Customer() string {
	return strings.ToLower(cmp.Or(e.Text("customer_email"), e.Text("customer_id")))
}

// Size returns how many rows an entry has, and the bytes of their cells.
func (e *Entry) Size() (rows, bytes int) {
	for _, row := range e.rows {
		bytes += len(row.cells)
	}
	return len(e.rows), bytes
}

// Flawed reports whether a row's cells cannot be trusted, so that any further fault would mislead.
func (e *Entry) Flawed() bool {
	return slices.ContainsFunc(e.rows, func(row packedRow) bool { return row.flaw != nil })
}

// takes reports whether the entry has room for a row. The first that it has none for becomes its flaw.
func (e *Entry) takes(row packedRow, column string) bool {
	last := len(e.rows) - 1
	if last >= 0 && e.rows[last].flaw != nil && e.rows[last].flaw.Fix == tooLarge {
		return false
	}
	if rows, bytes := e.Size(); rows < maxCompared && bytes+len(row.cells) <= maxEntryBytes {
		return true
	}
	e.rows[last].flaw = &Fault{row.number, column, e.Reference, tooLarge}
	return false
}

var tooLarge = fmt.Sprintf("is past the limit of a subscription, which is %d rows and %d MiB", resources.MaxLines, maxEntryBytes>>20)

// enter keeps the rows that one of the file's has given.
func (f *File) enter(number int, rows [][]string, group string, flaw *Fault) error {
	entry, why := f.entryOf(rows[0], group)
	if why != "" {
		flaw = &Fault{number, f.nameOf("reference"), strings.Clone(problem.Clip(rows[0][places["reference"]])), why}
	}
	f.last = entry
	for _, cells := range rows {
		packed := packedRow{number, strings.Clone(strings.TrimRight(strings.Join(cells, separator), separator)), flaw}
		if !entry.takes(packed, f.nameOf("reference")) {
			return nil
		}
		entry.rows = append(entry.rows, packed)
		size := rowOverhead + len(packed.cells) + 2*(len(entry.Reference)+len(entry.RondoID))
		if flaw != nil {
			size += rowOverhead + len(flaw.Value) + len(flaw.Fix)
		}
		if err := f.keep(size); err != nil {
			return err
		}
		flaw = nil
	}
	return nil
}

// entryOf returns the subscription that a row is of, and what is wrong with its reference.
func (f *File) entryOf(cells []string, group string) (entry *Entry, why string) {
	const missing = "must be filled in, in every row of a subscription; remove a row that is only a total or a note"
	reference, id := strings.Clone(cells[places["reference"]]), strings.Clone(cells[places["rondo_id"]])
	key, made := reference+separator+id, reference == "" && f.Layout != nil && f.Layout.Copies["reference"] == ""
	switch {
	case made && group == "":
		key = ""
	case made:
		digest := sha256.Sum256([]byte(group))
		key = string(digest[:16])
	case reference == "" && cells[places["sku_code"]] != "" && cells[places["customer_email"]] == "" && f.last != nil:
		return f.last, missing // It is likely an item of the row above, which must not be made without it.
	case reference == "":
		key, why = "", missing
	}
	entry = f.byKey[key]
	if entry != nil && f.Layout != nil && f.Layout.OneRowEach {
		why = fmt.Sprintf("is also in row %d; remove one of them", entry.rows[0].number)
	}
	if entry == nil {
		entry = &Entry{Reference: reference, RondoID: id, Made: made}
		f.Entries = append(f.Entries, entry)
	}
	if key != "" {
		f.byKey[key] = entry
	}
	return entry, why
}

// makeReferences names each subscription that has no id by who gets what, where and how often.
// That stays the same through a spreadsheet, in another order of rows, and in a later export.
func (f *File) makeReferences() {
	alike := map[string][]*Entry{}
	for _, e := range f.Entries {
		if !e.Made {
			continue
		}
		var facts []string
		for _, row := range e.rows {
			facts = append(facts, row.text("sku_code")+separator+row.text("quantity"))
		}
		slices.Sort(facts)
		facts = append(facts, e.Text("customer_email"), e.Text("frequency"), cmp.Or(e.Text("interval_count"), "1"), e.Text("shipping_line_1"), strconv.FormatBool(e.Text("status") == "cancelled"))
		digest := sha256.Sum256([]byte(strings.ToLower(strings.Join(facts, separator))))
		e.Reference = f.Layout.System + "-" + hex.EncodeToString(digest[:6])
		earlier := alike[e.Reference]
		alike[e.Reference] = append(earlier, e)
		if len(earlier) > 0 {
			e.followsOn(earlier)
		}
	}
}

// followsOn numbers the reference of an entry that earlier ones have too, and refuses a repeat of one.
func (e *Entry) followsOn(earlier []*Entry) {
	e.Reference += "-" + strconv.Itoa(len(earlier)+1)
	for _, other := range earlier[max(len(earlier)-maxCompared, 0):] {
		if slices.EqualFunc(other.rows, e.rows, func(a, b packedRow) bool { return a.cells == b.cells }) {
			why := fmt.Sprintf("has a subscription that is just the same in row %d; remove one, or tell them apart in a column reference", other.rows[0].number)
			e.rows[0].flaw = &Fault{e.rows[0].number, "customer_email", e.Text("customer_email"), why}
		}
	}
}
