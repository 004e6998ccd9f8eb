package sheet

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"
)

// parserBytes is what the largest tag and the styles can take, however small the file is.
const parserBytes = 8 << 20

// readXLSX reads the first sheet that has a header.
func (r Reader) readXLSX(file io.ReaderAt, size int64) error {
	if err := r.keep(parserBytes); err != nil {
		return err
	}
	parts, err := openArchive(file, size)
	if err != nil {
		return unreadable(err)
	}
	book, err := openWorkbook(parts, r.keep)
	if err != nil {
		return unreadable(err)
	}
	for _, sheet := range book.sheets {
		err = r.readSheet(book, sheet)
		if errors.Is(err, ErrNoHeader) {
			continue
		}
		if len(book.sheets) > 1 {
			r.Note(fmt.Sprintf("Only the sheet %q was read.", sheet.name))
		}
		break
	}
	return err
}

func unreadable(err error) error {
	return fmt.Errorf("the file cannot be read as an xlsx workbook: %w; save it again, or as CSV", err)
}

func (r Reader) readSheet(book *workbook, sheet worksheet) error {
	s := &sheetReader{book: book, rows: &table{Reader: r}}
	var refusal error
	err := book.walk(sheet.path, func(e element) error {
		refusal = s.take(e)
		return refusal
	})
	switch {
	case refusal != nil:
		return refusal
	case err != nil:
		return unreadable(err)
	}
	return s.rows.end()
}

// sheetReader gathers the elements of a sheet into rows.
type sheetReader struct {
	book *workbook
	rows *table

	row      Row
	rowBytes int
	// The rest is the cell in hand. Its column counts from 1.
	column, style int
	kind          string
	value         []byte
}

func (s *sheetReader) take(e element) (err error) {
	switch {
	case e.name == "row" && e.opens:
		number, _ := strconv.Atoi(e.attribute("r")) // Without one it is the next.
		s.row = Row{Number: max(number, s.row.Number+1), From1904: s.book.from1904}
		s.rowBytes, s.column = 0, 0
		if s.row.Number > excelize.TotalRows {
			err = fmt.Errorf("is beyond the limit of %d rows in a sheet", excelize.TotalRows)
		}
	case e.name == "row" && e.shuts:
		row := s.row
		s.row.Cells, s.row.Numbers = nil, nil
		return s.rows.add(row)
	case e.name == "c" && e.opens:
		err = s.openCell(e)
	case e.name == "c" && e.shuts:
		err = s.shutCell()
	case e.name == "v" && s.kind != "inlineStr" || isCellText(e):
		s.value = append(s.value, e.text...)
		if len(s.value) > MaxCellBytes {
			err = errLongCell
		}
	}
	if err != nil {
		return fmt.Errorf("row %d %w", s.row.Number, err)
	}
	return nil
}

func (s *sheetReader) openCell(e element) (err error) {
	s.kind, s.value = e.attribute("t"), s.value[:0]
	s.style, _ = strconv.Atoi(e.attribute("s")) // Without one it has the first.
	s.column++
	if name := e.attribute("r"); name != "" {
		s.column, _, err = excelize.CellNameToCoordinates(name)
	}
	if err != nil || s.column < 1 {
		return fmt.Errorf("has a cell at %.20q, which is no place within the limits of a sheet", e.attribute("r"))
	}
	return nil
}

func (s *sheetReader) shutCell() error {
	shown, stored, err := s.cell()
	if err != nil || shown == "" {
		return err
	}
	s.rowBytes += len(shown)
	s.book.written += len(shown)
	switch {
	case s.column > MaxColumns || s.column < 1:
		return errWideRow
	case s.rowBytes > MaxRowBytes:
		return errLongRow
	case s.book.written > MaxUnpacked:
		return fmt.Errorf("takes the cells past the limit of %d MiB; split the file", MaxUnpacked>>20)
	}
	number := storedNumber(stored)
	if number != "" && strings.Contains(shown, "E+") {
		shown = number
	}
	for len(s.row.Cells) < s.column {
		s.row.Cells, s.row.Numbers = append(s.row.Cells, ""), append(s.row.Numbers, "")
	}
	s.row.Cells[s.column-1], s.row.Numbers[s.column-1] = shown, number
	return nil
}

// cell takes a cell both ways: a postcode has its zeros only as it is shown, and a date is unambiguous only as a number.
func (s *sheetReader) cell() (shown, stored string, err error) {
	stored = string(s.value)
	switch s.kind {
	case "s":
		stored, err = s.book.shared.at(stored)
	case "inlineStr":
		stored = unescape(stored)
	case "d":
		stored = strings.TrimSuffix(stored, "Z") // A sheet's times have no zone.
	case "b":
		return map[string]string{"0": "FALSE", "1": "TRUE", "false": "FALSE", "true": "TRUE"}[stored], stored, nil
	case "", "n":
		return s.book.formats.show(stored, s.style), stored, nil
	}
	return stored, stored, err
}

// storedNumber returns a cell's number to the 15 digits that a spreadsheet keeps, or "" for text.
// No number is stored with a trailing zero after its point, so 1.500 is text.
func storedNumber(value string) string {
	if len(value) > 30 {
		return ""
	}
	number, err := decimal.NewFromString(value)
	if err != nil || number.Exponent() > 30 || number.Exponent() < -60 || strings.Contains(value, ".") && !strings.ContainsAny(value, "eE") && strings.HasSuffix(value, "0") {
		return ""
	}
	return number.Round(max(15-int32(len(number.Abs().Truncate(0).String())), 0)).String()
}
