package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"
)

func read(content string) (rows []Row, err error) {
	err = Reader{
		Knows: func(name string) bool { return name == "a" || name == "b" }, Note: func(string) {},
		Each: func(row Row) error {
			rows = append(rows, row)
			return nil
		},
	}.Read(strings.NewReader(content), int64(len(content)))
	return rows, err
}

const headerRow = `<row><c t="str"><v>a</v></c><c t="str"><v>b</v></c></row>`

// book returns a workbook with some rows under its header, and other parts as pairs of name and content.
func book(rows string, others ...string) string {
	parts := map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="One" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="1" Target="one.xml"/></Relationships>`,
		"xl/one.xml":                 "<worksheet><sheetData>" + headerRow + rows + "</sheetData></worksheet>",
	}
	for pair := range slices.Chunk(others, 2) {
		parts[pair[0]] = pair[1]
	}
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		header := &zip.FileHeader{Name: name}
		if parts[name] != "" {
			header.Method = zip.Deflate
		}
		part, _ := w.CreateHeader(header)
		_, _ = io.WriteString(part, parts[name])
	}
	_ = w.Close()
	return out.String()
}

func numbered(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestAFilePastALimitIsToldWhich(t *testing.T) {
	times, cell := strings.Repeat, strings.Repeat("x", MaxCellBytes+1)
	const styles, texts = "xl/styles.xml", "xl/sharedStrings.xml"
	for _, c := range [][2]string{
		{"row 2 has a cell that is longer than the limit of 256 KiB", "a,b\n1," + cell},
		{"row 3 is longer than the limit of 1 MiB; if it opens a quote", "a,b\n1,2\n1,\"" + times("xxxxxxxxxxxxxxxxxxxxxxxx\n", 50_000)},
		{"row 2 has more than the limit of 1000 columns", "a,b\n" + times(",", 1000) + "x\n"},
		{"row 2 has more than the limit of 1000 columns", "a,b\n" + times(",", 110_000)},
		{"row 1 has a column name", "a,b," + times("c", 1001) + "\n"},
		{"row 1 has a cell", `{"a":"` + cell + `"}`},
		{"row 2 is longer", `[{"a":1},{"a":"` + times(cell, 5) + `"}]`},
		{"1000 columns", `{"c":{` + numbered(1001, `"%d":1,`) + `"a":1}}`},
		{"has a column name", `{"` + times("c", 1001) + `":{"a":1}}`},
		{"row 2 has a cell that", book(`<row><c t="inlineStr"><is><t>` + cell + `</t></is></c></row>`)},
		{"256 KiB", book("", texts, "<sst><si>"+times("<r><t>"+cell[:1000]+"</t></r>", 300)+"</si></sst>")},
		{"row 2 is longer", book("<row>"+times(`<c t="s"><v>0</v></c>`, 10)+"</row>", texts, "<sst><si><t>"+cell[1:]+"</t></si></sst>")},
		{"1000 columns", book(`<row><c r="XFD2"><v>1</v></c></row>`)},
		{"no place", book(`<row><c r="ZZZZZZ2"><v>1</v></c></row>`)},
		{"1048576 rows", book(`<row r="2000000000"/>`)},
		{"does not have", book(`<row><c t="s"><v>7</v></c></row>`)},
		{"limit of 64", book(times("<x>", 70))},
		{"has a tag or a text", book(`<row x="` + times(cell, 5) + `"/>`)},
		{"100000 styles", book("", styles, "<s><cellXfs>"+times("<xf/>", maxStyles+1)+"</cellXfs></s>")},
		{"number formats", book("", styles, "<s><numFmts>"+numbered(1001, `<numFmt numFmtId="%d"/>`)+"</numFmts></s>")},
		{"limit of 16 MiB for a workbook of its size", book(times(" ", minUnpacked))},
		{"2000 parts", book("", strings.Split(numbered(2000, "p%d||")+"last|", "|")...)},
		{"2000 parts", book("", strings.Split(numbered(30, times("p", 60_000)+"%d||")+"last|", "|")...)},
	} {
		if _, err := read(c[1]); err == nil || !strings.Contains(err.Error(), c[0]) {
			t.Errorf("%.40q: got %v, want %q", c[1], err, c[0])
		}
	}
}

func TestWhatSpreadsheetsLeaveAroundTheRowsIsNoLimit(t *testing.T) {
	empty := strings.Repeat(",", 16_382) + "\n"
	for _, content := range []string{
		"a,b" + empty + "1,2" + empty,
		book(`<row r="1048576"><c><v>1</v></c><c><v>2</v></c><c r="XFD1048576" s="1"/></row>`, "xl/theme/theme1.xml", strings.Repeat("<x>", 100)),
	} {
		if rows, err := read(content); len(rows) != 1 || !slices.Equal(rows[0].Cells[:2], []string{"1", "2"}) {
			t.Errorf("%.20q: got %d rows (%v)", content, len(rows), err)
		}
	}
}

func TestCellsReadAsTheLibraryShowsThem(t *testing.T) {
	f := excelize.NewFile()
	values := []any{2134, 47879.5, -15.5, 0.1 + 0.2, true, "007", " a\r_x0041_ & <b> "}
	_ = f.SetSheetRow("Sheet1", "A1", &[]string{"a", "b"})
	styles := []excelize.Style{{}, {NumFmt: 4}, {NumFmt: 14}, {NumFmt: 22}, {NumFmt: 49}, {CustomNumFmt: new("00000")}, {CustomNumFmt: new(`"€" #,##0.00`)}}
	for i, style := range styles {
		id, _ := f.NewStyle(&style)
		_ = f.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &values)
		_ = f.SetCellRichText("Sheet1", fmt.Sprint("H", i+2), []excelize.RichTextRun{{Text: "in "}, {Text: "parts"}})
		_ = f.SetRowStyle("Sheet1", i+2, i+2, id)
	}
	saved, _ := f.WriteToBuffer()
	want, _ := f.GetRows("Sheet1")
	rows, err := read(saved.String())
	if len(rows) != len(styles) {
		t.Fatalf("got %d rows (%v)", len(rows), err)
	}
	for i, row := range rows {
		if !slices.Equal(row.Cells, want[i+1]) || row.Numbers[1] != "47879.5" {
			t.Errorf("got %q and %q, want %q", row.Cells, row.Numbers, want[i+1])
		}
	}
}

func TestGuard(t *testing.T) {
	for text, want := range map[string]string{
		"=2+2": "'=2+2", "x;=2+2": "x;'=2+2", "x\t@a": "x\t'@a", "x\n -1": "x\n' -1", `x; "+1`: `x;' "+1`, "x;'=1": "x;''=1", "x|\u00a0＝1": "x|'\u00a0＝1",
		"\tx": "'\tx", "a-b; c@d.e": "a-b; c@d.e", "'tis;'twas": "'tis;'twas", "": "",
	} {
		if got := guard(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestNoSplitOfAnExportFindsAFormulaAndAnImportUndoesTheGuard(t *testing.T) {
	formula := regexp.MustCompile(`[;\t\n|][" ]*[=+\-@]`)
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.SampledFrom([]rune(";\t\n|,'\" =-@x"))).Draw(t, "text")
		value, _ := json.Marshal(text)
		object := `{"k":` + string(value) + "}"
		var out bytes.Buffer
		w := NewWriter(&out, CSV, slices.Concat([]string{"a", "b"}, slices.Repeat([]string{"c"}, 50)))
		w.Write(append([]json.RawMessage{value, json.RawMessage(object)}, make([]json.RawMessage, 50)...))
		_ = w.Flush()
		if formula.Match(out.Bytes()) {
			t.Fatalf("%q has a formula", out.String())
		}
		if rows, err := read(out.String()); len(rows) != 1 || rows[0].Cells[0] != text || rows[0].Cells[1] != object {
			t.Fatalf("came back as %v (%v)", rows, err)
		}
	})
}
