// Package sheet reads and writes rows: CSV, xlsx, JSON and JSON Lines, as people and their programs save them.
package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// The limits of an xlsx file and of what it unpacks to, and of a file in any other format.
const (
	MaxBytes     = 128 << 20
	MaxUnpacked  = 512 << 20
	MaxTextBytes = 1 << 30
)

// headerWithin is how many rows may come before the header.
const headerWithin = 30

// Row is one record of a file.
type Row struct {
	// Number is the row as an editor shows it, or a JSON object's place from 1.
	Number int
	// Names and Cells go together. A row of a table can have more cells than names, or fewer.
	Names, Cells []string
	// Numbers, in a format that has types, holds the value of each cell that is a number.
	Numbers []string
	// Flaw says why the cells may not be under their names.
	Flaw string
	// From1904 is true if a number that is a date counts its days from 1904.
	From1904 bool
}

// Reader reads one file.
type Reader struct {
	// Knows reports whether a text is the name of a column, which is how the header is found.
	Knows func(name string) bool
	// Whole reports whether a JSON object under a name is one cell. Any other is a column for each member. It is Knows unless it is set.
	Whole func(name string) bool
	Each  func(Row) error
	// Note is told what had to be assumed.
	Note func(string)
	// Keep, if set, is told of the bytes that stay in memory until the file is read. An error ends the reading.
	Keep func(bytes int) error
}

func (r Reader) keep(bytes int) error {
	if r.Keep == nil {
		return nil
	}
	return r.Keep(bytes)
}

// Read tells the format from the content, and passes on each row that is not empty.
func (r Reader) Read(file io.ReaderAt, size int64) error {
	if size > MaxTextBytes {
		return fmt.Errorf("the file is larger than the limit of %d MiB; split it", MaxTextBytes>>20)
	}
	if r.Whole == nil {
		r.Whole = r.Knows
	}
	open := func() io.Reader { return io.NewSectionReader(file, 0, size) }
	start, _ := io.ReadAll(io.LimitReader(open(), 4096))
	switch isWorkbook := bytes.HasPrefix(start, []byte("PK\x03\x04")); {
	case isWorkbook && size > MaxBytes:
		return fmt.Errorf("the workbook is larger than the limit of %d MiB; split it, or save it as CSV", MaxBytes>>20)
	case isWorkbook:
		return r.readXLSX(file, size)
	case bytes.HasPrefix(start, []byte("\xD0\xCF\x11\xE0")):
		return errors.New("the file is an old or a password-protected workbook; save it as plain xlsx or CSV")
	case bytes.HasPrefix(start, []byte("\x1F\x8B")):
		return errors.New("the file is compressed; unpack it first")
	}
	decoded, err := r.decode(open, start)
	if err != nil {
		return err
	}
	text := bufio.NewReaderSize(decoded, 256<<10)
	head, _ := text.Peek(text.Size())
	switch trimmed := bytes.TrimSpace(head); {
	case len(trimmed) == 0:
		return errors.New("the file is empty")
	case trimmed[0] == '{' || trimmed[0] == '[' && bytes.ContainsAny(bytes.TrimSpace(append(trimmed[1:len(trimmed):len(trimmed)], ']'))[:1], "{]"):
		return r.readJSON(text, trimmed)
	}
	return r.readCSV(text, head, func() bool { return decoded.last == '\n' })
}

func (r Reader) known(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" && len(cell) <= maxName && r.Knows(cell) {
			n++
		}
	}
	return n
}

// table finds the header among the first rows, and then passes on the rest.
type table struct {
	Reader
	header []string
}

// ErrNoHeader means that no early row has two known names.
var ErrNoHeader = errors.New("no header row was found; the file needs one that names its columns, such as reference and customer_email, or a map from its own names")

func (t *table) add(row Row) error {
	switch {
	case !slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.TrimSpace(cell) != "" }):
	case t.header == nil && t.known(row.Cells) >= 2:
		if slices.ContainsFunc(row.Cells, func(name string) bool { return len(name) > maxName }) {
			return fmt.Errorf("row %d %w", row.Number, errLongName)
		}
		t.header = slices.Clone(row.Cells)
	case t.header == nil && row.Number > headerWithin:
		return ErrNoHeader
	case t.header != nil && !slices.Equal(row.Cells, t.header):
		row.Names = t.header
		return t.Each(row)
	}
	return nil
}

func (t *table) end() error {
	if t.header == nil {
		return ErrNoHeader
	}
	return nil
}
