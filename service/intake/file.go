package intake

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"sync"
	"time"

	"rondo/resources/problem"
	"rondo/service/intake/layout"
	"rondo/service/sheet"
)

// MaxRows is the most rows in one file.
const MaxRows = 500_000

// MaxKept is the memory that the rows of one file may take, together with a workbook's texts.
const MaxKept = 112 << 20

// Options say what a file cannot.
type Options struct {
	// From is one of Systems, or "" if the file's headers must show it.
	From string
	// Map gives a header of the file the name of a column, or "" to leave it out.
	Map map[string]string
	// LooseMap lets Map name headers that the file lacks.
	LooseMap bool
	// DateOrder is "dmy", "mdy", or "" if the file's own dates must show it.
	DateOrder string
	// HasZone is true if a zone has been chosen for times whose header does not say enough.
	HasZone bool
	// Customers, if set, is a file that has the customers' emails by their ids.
	Customers *io.SectionReader
	// Now, if set, makes a column that no one has named a doubt if it has a later date.
	Now time.Time
	// Hold, if set, is told of the memory that the file takes as it is read. An error ends the reading.
	Hold func(bytes int) error
}

// File is the rows of a file, by subscription.
type File struct {
	Entries []*Entry
	Rows    int
	// Layout is nil for Rondo's own.
	Layout *layout.Layout
	// Notes are what was assumed or left out.
	Notes []string

	headers
	byKey        map[string]*Entry
	last         *Entry
	dates        dateOrder
	decimalMarks map[byte]bool
	// notices are those that its rows have, each once.
	notices []string
	// counts has the intervals in a period of each price, where the file does not say.
	counts map[string]intervals
	// kept is the memory so far, which the parser adds to as well.
	keeping sync.Mutex
	kept    int
}

// Read reads a whole file. Its error is about the file as a whole; a fault in a row waits for File.Open.
// With an error there is still a File, for its Headers.
func Read(content io.ReaderAt, size int64, options Options) (*File, error) {
	f := newFile(options)
	err := f.checkOptions()
	if err == nil {
		err = f.addAll(content, size)
	}
	if errors.Is(err, sheet.ErrNoHeader) {
		f.guessHeaders(content, size)
	}
	if err != nil {
		return f, err
	}
	return f, f.finish()
}

// addAll adds the rows, some at a time, while the next are parsed.
func (f *File) addAll(content io.ReaderAt, size int64) error {
	const most = 256 << 10
	var rows []sheet.Row
	var held int
	added := make(chan error, 1)
	added <- nil
	handOver := func() error {
		if err := <-added; err != nil {
			added <- err
			return err
		}
		go func(rows []sheet.Row) { added <- f.addSome(rows) }(rows)
		rows, held = nil, 0
		return nil
	}
	readErr := f.reader(func(row sheet.Row) error {
		rows = append(rows, row)
		for _, cell := range row.Cells {
			held += rowOverhead/2 + len(cell)
		}
		if held < most {
			return nil
		}
		return handOver()
	}).Read(content, size)
	_ = handOver() // Its error stays in added.
	return cmp.Or(<-added, readErr)
}

func (f *File) addSome(rows []sheet.Row) (err error) {
	defer problem.Recover(&err)
	for i := 0; i < len(rows) && err == nil; i++ {
		err = f.add(rows[i])
	}
	return err
}

// ReadStripe is Read for the pages of Stripe's API, each as JSON Lines.
func ReadStripe(pages iter.Seq2[[]byte, error], options Options) (*File, error) {
	f := newFile(options)
	if err := cmp.Or(f.checkOptions(), f.use(layout.StripeAPI)); err != nil {
		return f, err
	}
	numbered := func(row sheet.Row) error {
		row.Number = f.Rows + 1
		return f.add(row)
	}
	for page, err := range pages {
		if err == nil && len(page) > 0 {
			err = f.reader(numbered).Read(bytes.NewReader(page), int64(len(page)))
		}
		if err != nil {
			return f, err
		}
	}
	if f.Rows == 0 {
		return f, errors.New("the Stripe account has no subscriptions; check that the gateway's key is of the right account and mode")
	}
	return f, f.finish()
}

func newFile(options Options) *File {
	return &File{headers: newHeaders(options), byKey: map[string]*Entry{}, decimalMarks: map[byte]bool{}}
}

func (f *File) reader(each func(sheet.Row) error) sheet.Reader {
	return sheet.Reader{Knows: f.couldBeHeader, Whole: f.isOwn, Each: each, Keep: f.keep, Note: func(note string) { f.Notes = append(f.Notes, note) }}
}

// finish works out what needs the whole file.
func (f *File) finish() error {
	f.byKey = nil
	if f.Rows == 0 {
		return errors.New("the file has no rows")
	}
	if err := cmp.Or(f.checkHeaders(), f.dates.settle(f.options.DateOrder)); err != nil {
		return err
	}
	if f.Layout != nil {
		f.Notes = append(f.Notes, f.Layout.Advice...)
		f.countIntervals()
	}
	if err := f.joinCustomers(); err != nil {
		return err
	}
	f.makeReferences()
	return nil
}

// LayoutName completes "Read as". It is empty until the layout is known.
func (f *File) LayoutName() string {
	switch {
	case f.Layout != nil:
		return f.Layout.Name
	case f.recognised:
		return "Rondo's own layout"
	}
	return ""
}

// Has reports whether the file has one of Rondo's columns, or what its layout makes that of.
func (f *File) Has(column string) bool { return f.called[places[column]] != "" }

func (f *File) keep(bytes int) error {
	f.keeping.Lock()
	defer f.keeping.Unlock()
	f.kept += bytes
	if f.kept > MaxKept {
		return fmt.Errorf("the rows take more than the limit of %d MiB of memory; split the file", MaxKept>>20)
	}
	if f.options.Hold == nil {
		return nil
	}
	return f.options.Hold(bytes)
}

// study learns from a cell how the file writes dates and numbers, and returns it as it is to be kept.
func (f *File) study(place int, cell layout.Cell, row sheet.Row) string {
	switch {
	case cell.Text == "":
	case isDate[place] && cell.Number != "" && !isUnixTime(cell.Number) && serialDate(cell.Number, row.From1904) != "":
		return serialDate(cell.Number, row.From1904)
	case isDate[place]:
		f.dates.study(cell.Text, row.Number)
	case !isNumber[place]:
	case cell.Number != "" && !strings.HasSuffix(cell.Text, percent):
		return exact + cell.Number
	case plainDecimalMark(cell.Text) != 0:
		f.decimalMarks[plainDecimalMark(cell.Text)] = true
	}
	return cell.Text
}

// Systems are the values of Options.From.
var Systems = func() []string {
	systems := []string{ownSystem}
	for _, l := range layout.All {
		systems = append(systems, l.System)
	}
	return slices.Compact(systems)
}()

const ownSystem = "rondo"
