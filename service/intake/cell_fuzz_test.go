package intake

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/sheet"
)

// Any text comes back from an export as it was. As a date or an amount it is refused, or is one that
// Rondo can store, and that reads the same once Rondo has written it. As a whole file it is refused, or opens.
func FuzzCell(f *testing.F) {
	for _, text := range []string{
		"22/11/2027", "November 22nd, 2027 at 9:30 p.m.", "2027-11-22T17:00:00.000-03:30", "1826915400", "20271122", "9999-12-31", "$1,234.50", "1.234,5 €", "1'234", ".5",
		"=1+1", "'=1", "x;=2+2", "a\t\"@b", "a\n -1", header + "1;a@example.com;monthly;2027-01-01;TEA;1;5\n", `[{"reference":1,"shipping":{"city":"Rome"}}]`,
	} {
		f.Add(text)
	}
	zone, err := time.LoadLocation("America/Santiago")
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		wantDate(t, text, zone)
		for _, currency := range []string{"", "USD", "JPY", "KWD"} {
			wantAmount(t, text, currency)
		}
		wantRoundTrip(t, text)
		if file, err := Read(strings.NewReader(text), int64(len(text)), Options{}); err == nil {
			for _, entry := range file.Entries {
				form, _ := file.Open(entry, new([]Fault))
				form.Frequency()
			}
		}
	})
}

func wantDate(t *testing.T, text string, zone *time.Location) {
	var order dateOrder
	order.study(text, 1)
	if order.settle("") != nil {
		order.order = "mdy"
	}
	date, err := order.parse(text, zone)
	if err != nil {
		return
	}
	written := schema.FormatTime(date)
	if _, err := schema.ParseTime(written); err != nil {
		t.Fatalf("%q is %s, which %v", text, written, err)
	}
	if again, err := order.parse(written, zone); err != nil || !again.Equal(date) {
		t.Fatalf("%q is %s, which reads as %s (%v)", text, written, again, err)
	}
}

func wantAmount(t *testing.T, text, currency string) {
	amount, err := parseNumber(strings.ReplaceAll(text, exact, ""), currency, nil)
	if err != nil {
		return
	}
	if amount < 0 || amount > money.Max || strings.ContainsAny(text, "-−") {
		t.Fatalf("%q is %d %s", text, amount, currency)
	}
	if currency == "" {
		return
	}
	if again, err := parseNumber(money.Plain(amount, currency), currency, nil); err != nil || again != amount {
		t.Fatalf("%q is %d %s, which reads as %d (%v)", text, amount, currency, again, err)
	}
}

func wantRoundTrip(t *testing.T, text string) {
	// No record holds the first two, and an import reads every line ending as a line feed.
	if !utf8.ValidString(text) || strings.ContainsAny(text, "\x00\r") || len(text) > 4096 {
		return
	}
	value, _ := json.Marshal(text)
	for _, format := range []string{sheet.CSV, sheet.JSONLines} {
		var file bytes.Buffer
		w := sheet.NewWriter(&file, format, Columns)
		row := make([]json.RawMessage, len(Columns))
		row[0], row[1] = json.RawMessage(`"A"`), value
		w.Write(row)
		_ = w.Flush()
		var got []string
		err := sheet.Reader{
			Knows: func(name string) bool { return places[name] > 0 || name == Columns[0] }, Note: func(string) {},
			Each: func(row sheet.Row) error {
				for i, name := range row.Names {
					if name == Columns[1] {
						got = append(got, row.Cells[i])
					}
				}
				return nil
			},
		}.Read(bytes.NewReader(file.Bytes()), int64(file.Len()))
		// Lines with a comma for every column are taken for rows in a quote that was left open.
		if strings.Count(text, ",") < len(Columns)-1 && (err != nil || len(got) != 1 || got[0] != text) {
			t.Fatalf("%q came back from %s as %q (%v)", text, format, got, err)
		}
	}
}
