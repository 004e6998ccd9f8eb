package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// These are all above what Excel can save.
const (
	maxStyles       = 100_000
	maxFormats      = 1000
	maxFormatLength = 1024
	maxNumberLength = 400
)

// formats shows numbers as their cells' styles do. The library can do that only for a cell of a workbook,
// and would hold all of a file to open it, so each number goes through the one cell of an empty workbook.
type formats struct {
	// ofStyle has the id of each style's format, and codes the formats that are not built in.
	ofStyle []int
	codes   map[int]string

	scratch       *excelize.File
	scratchStyles map[int]int
}

func readFormats(a *archive, path string, from1904 bool) (*formats, error) {
	f := &formats{codes: map[int]string{}, scratch: excelize.NewFile(), scratchStyles: map[int]int{}}
	err := a.walk(path, func(e element) error {
		id, _ := strconv.Atoi(e.attribute("numFmtId")) // Anything else is the general format.
		switch {
		case e.opens && e.name == "xf" && e.parent == "cellXfs":
			f.ofStyle = append(f.ofStyle, id)
		case e.opens && e.name == "numFmt" && e.parent == "numFmts":
			f.codes[id] = cmp.Or(e.attribute("formatCode16"), e.attribute("formatCode"))
		}
		switch {
		case len(f.ofStyle) > maxStyles:
			return fmt.Errorf("it has more than the limit of %d styles", maxStyles)
		case len(f.codes) > maxFormats || len(f.codes[id]) > maxFormatLength:
			return fmt.Errorf("its number formats pass the limit of %d, each of %d bytes", maxFormats, maxFormatLength)
		}
		return nil
	})
	return f, errors.Join(err, f.scratch.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
}

// show returns a stored number as a spreadsheet shows it, or as it is if its format cannot be followed.
func (f *formats) show(number string, style int) string {
	const sheet, cell = "Sheet1", "A1"
	if _, err := strconv.ParseFloat(number, 64); err != nil || len(number) > maxNumberLength {
		return number
	}
	own := f.scratchStyle(style)
	setErr := errors.Join(f.scratch.SetCellDefault(sheet, cell, number), f.scratch.SetCellStyle(sheet, cell, cell, own))
	shown, err := f.scratch.GetCellValue(sheet, cell)
	if setErr != nil || err != nil {
		return number
	}
	return shown
}

func (f *formats) scratchStyle(style int) int {
	const lastBuiltIn = 81
	if style <= 0 || style >= len(f.ofStyle) {
		return 0
	}
	id := f.ofStyle[style]
	if own, known := f.scratchStyles[id]; known {
		return own
	}
	wanted := &excelize.Style{NumFmt: id}
	if code := f.codes[id]; code != "" {
		wanted = &excelize.Style{CustomNumFmt: &code}
	} else if id < 0 || id > lastBuiltIn {
		return 0
	}
	f.scratchStyles[id], _ = f.scratch.NewStyle(wanted) // One that is refused is the general format.
	return f.scratchStyles[id]
}
