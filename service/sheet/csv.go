package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
)

func csvReader(text io.Reader, separator rune) *csv.Reader {
	reader := csv.NewReader(text)
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	return reader
}

// separator is the one that splits some early line into the most known names.
func (r Reader) separator(head []byte) rune {
	best, most := ',', 0
	for _, line := range bytes.SplitN(head, []byte("\n"), headerWithin+1) {
		line = line[:min(len(line), readAhead)]
		for _, candidate := range ",;\t|" {
			if cells, _ := csvReader(bytes.NewReader(line), candidate).Read(); r.known(cells) > most {
				best, most = candidate, r.known(cells)
			}
		}
	}
	return best
}

func (r Reader) readCSV(text io.Reader, head []byte, endsLine func() bool) error {
	separator := r.separator(head)
	limiter := &rowLimiter{text: text, separator: []byte(string(separator))}
	reader, rows := csvReader(limiter, separator), &table{Reader: r}
	for short, noted := 0, false; ; {
		limiter.nextRow()
		cells, err := reader.Read()
		line := 1
		if len(cells) > 0 {
			line, _ = reader.FieldPos(0)
		}
		if err == nil {
			cells, err = fitted(cells)
		}
		switch ended := errors.Is(err, io.EOF); {
		case ended && short > 0 && !endsLine():
			return fmt.Errorf("the file ends in the middle of row %d; if it is whole, give that row all its cells", short)
		case ended:
			return rows.end()
		case isOverLimit(err):
			return fmt.Errorf("row %d %w; if it opens a quote that is not closed, close it", line, err)
		case err != nil:
			return err
		}
		for i, cell := range cells {
			// A quote that is left open takes the rows after it into its cell.
			if _, rest, _ := strings.Cut(cell, "\n"); strings.Count(rest, string(separator)) >= max(len(rows.header)-1, 5) {
				return fmt.Errorf("row %d opens a quote that is not closed; close it, and write any quote inside a cell twice", line)
			}
			cells[i] = unguard(cell)
		}
		row, joined := Row{Number: line, Cells: cells}, strings.Join(cells, "")
		switch short = 0; {
		case rows.header == nil || len(cells) == len(rows.header) || strings.TrimSpace(joined) == "":
		case len(cells) > len(rows.header) || strings.Contains(joined, `"`):
			row.Flaw = fmt.Sprintf("ends a row of %d cells under %d headers; put quotes around any cell that holds %q or a quote, and write that quote twice", len(cells), len(rows.header), separator)
		default:
			if short = line; !noted {
				noted = true
				r.Note(fmt.Sprintf("Row %d, and perhaps others, has fewer cells than the header. The rest were taken as empty.", line))
			}
		}
		if err := rows.add(row); err != nil {
			return err
		}
	}
}
