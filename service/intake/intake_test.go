package intake

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

const header = "reference;customer_email;frequency;next_run_at;sku_code;quantity;unit_amount\n"

// read returns one column of a file whose other cells are right, or its first error.
func read(column string, options Options, currency string, cells ...string) string {
	text := header
	for i, cell := range cells {
		date, amount := "2027-01-01", cell
		if column == "next_run_at" {
			date, amount = cell, "1"
		}
		text += fmt.Sprintf("%d;a@example.com;monthly;%s;TEA;1;%s\n", i, date, amount)
	}
	file, err := Read(strings.NewReader(text), int64(len(text)), options)
	if err != nil {
		return err.Error()
	}
	var faults []Fault
	form, items := file.Open(file.Entries[0], &faults)
	rome, _ := time.LoadLocation("Europe/Rome")
	got := form.Time("next_run_at", rome).UTC().Format("2006-01-02 15:04:05")
	if amount := items[0].Amount("unit_amount", currency); column == "unit_amount" && amount != nil {
		got = fmt.Sprint(*amount)
	}
	if len(faults) > 0 {
		return faults[0].Error()
	}
	return got
}

func TestDates(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2027-11-21 23:00:00": {
			"2027-11-22", "2027/11/22", "22/11/2027", "11/22/27", "22.11.2027", "22-Nov-27", "November 22nd, 2027", "Mon, 22 nov 2027", "20271122", "11/22/2027 12:00 AM",
		},
		"2027-11-22 20:30:00": {"2027-11-22T20:30:00Z", "2027-11-22 21:30", "22 Nov 2027 at 9:30 p.m.", "2027-11-22T17:00:00.000-03:30", "2027-11-22 20:30:00 UTC", "1826915400"},
		"is not a date":       {"2027-02-30", "31/31/2027", "soon", "46713", "2027-11-22 25:00", "2027-11-22 09:00 PST", "11/2027"},
		"--date-order":        {"03/04/2027", "3.4.27"},
	} {
		for _, text := range spellings {
			if got := read("next_run_at", Options{}, "USD", text); !strings.Contains(got, want) {
				t.Errorf("%s: got %s, want %s", text, got, want)
			}
		}
	}
	for want, got := range map[string]string{
		"2027-04-02 22": read("next_run_at", Options{}, "USD", "03/04/2027", "22/11/2027"),
		"2027-03-03 23": read("next_run_at", Options{DateOrder: "mdy"}, "USD", "03/04/2027"),
		"mixes":         read("next_run_at", Options{}, "USD", "11/22/2027", "22/11/2027"),
		"does not fit":  read("next_run_at", Options{DateOrder: "mdy"}, "USD", "22/11/2027"),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAmounts(t *testing.T) {
	for _, c := range [][]string{
		{"USD", "123450", "$1,234.50"}, {"EUR", "123450", "1.234,5 €"}, {"EUR", "123450", "EUR 1\u00a0234,50"}, {"CHF", "123450", "1'234.50"},
		{"CAD", "500", "$5"}, {"USD", "50", ".5"}, {"JPY", "1500", "¥1,500"}, {"KWD", "18600", "18.600"}, {"USD", "100000000", "1,000,000"},
		{"USD", "150000", "1,500", "2.50"}, {"EUR", "150", "1,500", "2,50"},
		{"USD", "thousands or decimals", "1,500"}, {"USD", "too many decimals", "0.125"}, {"USD", "market's currency", "€5"},
		{"USD", "must be an amount", "-5"}, {"USD", "must be an amount", "1,2,3"}, {"USD", "must be an amount", "1e3"},
	} {
		got := read("unit_amount", Options{}, c[0], c[2:]...)
		if got != c[1] && (c[1][0] <= '9' || !strings.Contains(got, c[1])) {
			t.Errorf("%q in %s: got %s, want %s", c[2:], c[0], got, c[1])
		}
	}
}
