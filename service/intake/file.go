package intake

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/sheet"
)

// MaxRows is the most rows in one file.
const MaxRows = 500_000

// MaxKept is the memory that the rows of one file may take, together with a workbook's texts.
const MaxKept = 112 << 20

const (
	// rowOverhead is what a row takes besides its cells.
	rowOverhead = 160
	// maxEntryBytes is the cells of one subscription.
	maxEntryBytes = 16 << 20
	// maxNamed is how many headers an error lists.
	maxNamed = 100
)

// Options say what a file cannot.
type Options struct {
	// Map gives a header of the file the name of a column, or "" to leave it out.
	Map map[string]string
	// DateOrder is "dmy", "mdy", or "" if the file's own dates must show it.
	DateOrder string
	// Hold, if set, is told of the memory that the file takes as it is read. An error ends the reading.
	Hold func(bytes int) error
}

// File is the rows of a file, by subscription.
type File struct {
	Entries []*Entry
	Rows    int
	// Notes are what was assumed or left out.
	Notes []string

	known map[string]string
	// meaning has each header that was seen, and called each column's header.
	meaning, called map[string]string
	byKey           map[string]*Entry
	last            *Entry
	dates           dateOrder
	decimalMarks    map[byte]bool
	kept            int
	hold            func(bytes int) error
}

// Entry is the rows that share a reference.
type Entry struct {
	Reference, RondoID string
	rows               []packedRow
}

// packedRow keeps a row in one string, so that a large file fits in little memory.
type packedRow struct {
	number int
	cells  string
	// flaw is set if the row as a whole cannot be trusted.
	flaw *Fault
}

// exact marks a cell that the file held as a number. No text has it, or the separator of a packed row.
const exact, separator = "\x01", "\x00"

var unprintable = strings.NewReplacer(exact, "", separator, "", "\u200B", "", "\uFEFF", "")

// Read reads a whole file. Its error is about the file as a whole; a fault in a row waits for Entry.Open.
func Read(content io.ReaderAt, size int64, options Options) (*File, error) {
	f := &File{meaning: map[string]string{}, called: map[string]string{}, byKey: map[string]*Entry{}, decimalMarks: map[byte]bool{}}
	f.hold = options.Hold
	var err error
	if f.known, err = headers(options.Map); err != nil {
		return nil, err
	}
	reader := sheet.Reader{
		Knows: func(name string) bool { return f.known[fold(name)] != "" },
		Each:  f.add, Keep: f.keep, Note: func(note string) { f.Notes = append(f.Notes, note) },
	}
	if err := reader.Read(content, size); err != nil {
		return nil, err
	}
	f.byKey = nil
	return f, cmp.Or(f.checkHeaders(options.Map), f.dates.settle(options.DateOrder))
}

func (f *File) keep(bytes int) error {
	f.kept += bytes
	if f.kept > MaxKept {
		return fmt.Errorf("the rows take more than the limit of %d MiB of memory; split the file", MaxKept>>20)
	}
	if f.hold == nil {
		return nil
	}
	return f.hold(bytes)
}

// Size returns how many rows an entry has, and the bytes of their cells.
func (e *Entry) Size() (rows, bytes int) {
	for _, row := range e.rows {
		bytes += len(row.cells)
	}
	return len(e.rows), bytes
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

func (f *File) add(row sheet.Row) error {
	if f.Rows++; f.Rows > MaxRows {
		return fmt.Errorf("the file has more than %d rows; split it", MaxRows)
	}
	packed, cells, given := packedRow{number: row.Number}, make([]string, len(Columns)), make([]string, len(Columns))
	for i := range max(len(row.Names), len(row.Cells)) {
		header, text := at(row.Names, i), strings.TrimSpace(unprintable.Replace(at(row.Cells, i)))
		column, seen := f.meaning[header]
		if !seen {
			if len(f.meaning) > sheet.MaxColumns {
				return fmt.Errorf("the file has more than the limit of %d columns", sheet.MaxColumns)
			}
			column = f.known[fold(header)]
			f.meaning[header], f.called[column] = column, header
		}
		if i == len(row.Cells)-1 && (row.Flaw != "" || i >= len(row.Names) && text != "") {
			packed.flaw = &Fault{row.Number, cmp.Or(header, "after the last"), strings.Clone(problem.Clip(text)), cmp.Or(row.Flaw, "has no header; give its column one, or empty it")}
		}
		if column == "" {
			continue
		}
		place := places[column]
		if given[place] != "" {
			return fmt.Errorf("the columns %q and %q both mean %s; remove one", given[place], header, column)
		}
		given[place], cells[place] = header, f.study(column, text, at(row.Numbers, i), row)
	}
	packed.cells = strings.Clone(strings.TrimRight(strings.Join(cells, separator), separator))
	reference, id := strings.Clone(cells[places["reference"]]), strings.Clone(cells[places["rondo_id"]])
	entry := f.byKey[reference+separator+id]
	if reference == "" {
		packed.flaw = &Fault{row.Number, f.called["reference"], "", "must be filled in, in every row of a subscription; remove a row that is only a total or a note"}
	}
	if reference == "" && cells[places["sku_code"]] != "" && cells[places["customer_email"]] == "" && f.last != nil {
		entry = f.last // It is likely an item of the row above, which must not be made without it.
	} else if entry == nil || reference == "" {
		entry = &Entry{Reference: reference, RondoID: id}
		f.byKey[reference+separator+id], f.Entries = entry, append(f.Entries, entry)
	}
	f.last = entry
	if !entry.takes(packed, f.called["reference"]) {
		return nil
	}
	entry.rows = append(entry.rows, packed)
	size := rowOverhead + len(packed.cells) + 2*(len(reference)+len(id))
	if packed.flaw != nil {
		size += rowOverhead + len(packed.flaw.Value) + len(row.Flaw)
	}
	return f.keep(size)
}

func at(list []string, i int) string {
	if i < len(list) {
		return list[i]
	}
	return ""
}

// study learns from a cell how the file writes dates and numbers, and returns it as it is to be kept.
func (f *File) study(column, text, number string, row sheet.Row) string {
	switch isDate := slices.Contains(DateColumns, column); {
	case text == "":
	case isDate && number != "" && serialDate(number, row.From1904) != "":
		return serialDate(number, row.From1904)
	case isDate:
		f.dates.study(text, row.Number)
	case !slices.Contains(numberColumns, column):
	case number != "":
		return exact + number
	case plainDecimalMark(text) != 0:
		f.decimalMarks[plainDecimalMark(text)] = true
	}
	return text
}

func (f *File) checkHeaders(renamed map[string]string) error {
	if f.Rows == 0 {
		return errors.New("the file has no rows")
	}
	var ignored []string
	seen := map[string]bool{}
	for header, column := range f.meaning {
		_, mapped := f.known[fold(header)]
		if seen[fold(header)] = true; column == "" && !mapped && strings.TrimSpace(header) != "" {
			ignored = append(ignored, header)
		}
	}
	slices.Sort(ignored)
	for theirs := range renamed {
		if !seen[fold(theirs)] {
			return fmt.Errorf("the map names %q, which is not a header of the file", problem.Clip(theirs))
		}
	}
	if missing := slices.DeleteFunc(slices.Clone(Required), func(column string) bool { return f.called[column] != "" }); len(missing) > 0 {
		return fmt.Errorf("the file has no column for %s; add it, or name it with --map \"Their Column=%s\" (its other headers are %q)", strings.Join(missing, ", "), missing[0], ignored[:min(len(ignored), maxNamed)])
	}
	for _, header := range ignored {
		for _, like := range [][2]string{{"status", "status"}, {"price", "unit_amount"}, {"amount", "unit_amount"}} {
			if strings.Contains(fold(header), like[0]) && f.called[like[1]] == "" {
				return fmt.Errorf("the column %q may be %s, which decides what is charged; say so with --map \"%[1]s=%[2]s\", or leave it out with --map \"%[1]s=\"", problem.Clip(header), like[1])
			}
		}
		f.Notes = append(f.Notes, fmt.Sprintf("The column %q was left out. If it is one of Rondo's, name it with --map.", problem.Clip(header)))
	}
	return nil
}
