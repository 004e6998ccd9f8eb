package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// The limits of a row, in every format.
const (
	MaxColumns   = 1000
	MaxCellBytes = 256 << 10
	MaxRowBytes  = 1 << 20
)

const (
	// readAhead is more than a parser reads beyond the row that it is at.
	readAhead = 64 << 10
	// maxSeparators leaves room for the empty columns that a spreadsheet saves, and for cells full of JSON.
	maxSeparators = 100_000
)

var (
	errLongRow  = fmt.Errorf("is longer than the limit of %d MiB", MaxRowBytes>>20)
	errWideRow  = fmt.Errorf("has more than the limit of %d columns", MaxColumns)
	errLongName = fmt.Errorf("has a column name that is longer than the limit of %d bytes", maxName)
	errLongCell = fmt.Errorf("has a cell that is longer than the limit of %d KiB", MaxCellBytes>>10)
)

func isOverLimit(err error) bool {
	return errors.Is(err, errLongRow) || errors.Is(err, errWideRow) || errors.Is(err, errLongCell)
}

// fitted holds a row to the limits, and drops the empty cells beyond the last column that is allowed.
func fitted(cells []string) ([]string, error) {
	within := min(len(cells), MaxColumns)
	if slices.ContainsFunc(cells[within:], func(cell string) bool { return cell != "" }) {
		return nil, errWideRow
	}
	if slices.ContainsFunc(cells, func(cell string) bool { return len(cell) > MaxCellBytes }) {
		return nil, errLongCell
	}
	return cells[:within], nil
}

// rowLimiter stops a parser in the middle of a row that is too large, before it has all of that in memory.
type rowLimiter struct {
	text io.Reader
	// separator is empty unless the rows are CSV.
	separator         []byte
	bytes, separators int
}

func (l *rowLimiter) nextRow() { l.bytes, l.separators = 0, 0 }

func (l *rowLimiter) Read(p []byte) (int, error) {
	if l.separators > maxSeparators {
		return 0, errWideRow
	}
	if l.bytes > MaxRowBytes+readAhead {
		return 0, errLongRow
	}
	n, err := l.text.Read(p[:min(len(p), readAhead)])
	l.bytes += n
	if len(l.separator) > 0 {
		l.separators += bytes.Count(p[:n], l.separator)
	}
	return n, err
}
