package sheet

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"
)

// readXLSX reads the first sheet that has a header.
func (r Reader) readXLSX(file io.Reader) error {
	book, err := excelize.OpenReader(file, excelize.Options{UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: 16 << 20})
	if err != nil {
		return fmt.Errorf("the file cannot be read as an xlsx workbook of up to %d MiB unpacked (%w); save it again, or as CSV", MaxUnpacked>>20, err)
	}
	defer func() { _ = book.Close() }()
	err, names := errNoHeader, book.GetSheetList()
	for _, name := range names {
		if err = r.readSheet(book, name); !errors.Is(err, errNoHeader) {
			if len(names) > 1 {
				r.Note(fmt.Sprintf("Only the sheet %q was read.", name))
			}
			break
		}
	}
	return err
}

// readSheet takes each cell both ways: a postcode has its zeros only as it is shown, and a date is unambiguous only as a number.
func (r Reader) readSheet(book *excelize.File, name string) error {
	properties, propertiesErr := book.GetWorkbookProps()
	shown, shownErr := book.Rows(name)
	stored, storedErr := book.Rows(name)
	if err := errors.Join(propertiesErr, shownErr, storedErr); err != nil {
		return err
	}
	defer func() { _, _ = shown.Close(), stored.Close() }()
	rows := &table{Reader: r}
	for number := 1; shown.Next() && stored.Next(); number++ {
		cells, shownErr := shown.Columns()
		values, storedErr := stored.Columns(excelize.Options{RawCellValue: true})
		if err := errors.Join(shownErr, storedErr); err != nil {
			return fmt.Errorf("row %d cannot be read: %w", number, err)
		}
		row := Row{Number: number, Cells: cells, Numbers: make([]string, len(cells)), From1904: properties.Date1904 != nil && *properties.Date1904}
		for i, value := range values[:min(len(values), len(cells))] {
			if row.Numbers[i] = storedNumber(value); row.Numbers[i] != "" && strings.Contains(cells[i], "E+") {
				cells[i] = row.Numbers[i]
			}
		}
		if err := rows.add(row); err != nil {
			return err
		}
	}
	return errors.Join(shown.Error(), stored.Error(), rows.end())
}

// storedNumber returns a cell's number to the 15 digits that a spreadsheet keeps, or "" for text.
// No number is stored with a trailing zero after its point, so 1.500 is text.
func storedNumber(value string) string {
	number, err := decimal.NewFromString(value)
	if err != nil || len(value) > 30 || number.Exponent() > 30 || number.Exponent() < -60 || strings.Contains(value, ".") && !strings.ContainsAny(value, "eE") && strings.HasSuffix(value, "0") {
		return ""
	}
	return number.Round(max(15-int32(len(number.Abs().Truncate(0).String())), 0)).String()
}
