package money

import (
	"encoding/json"
	"testing"

	"github.com/bojanz/currency"
)

func TestForms(t *testing.T) {
	for _, c := range []struct {
		amount                     int64
		currency, major, formatted string
	}{
		{13249, "USD", "132.49", "$132.49"},
		{-500, "USD", "-5.0", "-$5.00"},
		{80, "JPY", "80.0", "¥80"},
		{18600, "KWD", "18.6", "KWD\u00a018.600"},
		{Max, "EUR", "9999999999999.99", "€9,999,999,999,999.99"},
		{700, "", "7.0", "7.00"},
	} {
		if major, formatted := Major(c.amount, c.currency), Format(c.amount, c.currency); major != c.major || formatted != c.formatted {
			t.Errorf("%d %s: got %s and %q, want %s and %q", c.amount, c.currency, major, formatted, c.major, c.formatted)
		}
	}
}

func TestFormatAgreesWithTheCurrencyLibrary(t *testing.T) {
	for _, code := range currency.GetCurrencyCodes() {
		for _, amount := range []int64{0, 7, -50, 100, 123456, -100000000, Max} {
			value, err := currency.NewAmountFromInt64(amount, code)
			if want := formatter.Format(value); err != nil || Format(amount, code) != want {
				t.Errorf("%d %s is %q, want %q (%v)", amount, code, Format(amount, code), want, err)
			}
		}
	}
}

func TestParsePlainNeverRounds(t *testing.T) {
	for text, want := range map[[2]string]int64{{"9.9", "USD"}: 990, {"-0.05", "USD"}: -5, {"80.0", "JPY"}: 80, {"18.6", "KWD"}: 18600} {
		if got, err := ParsePlain(text[0], text[1]); got != want || err != nil {
			t.Errorf("%v is %d (%v), want %d", text, got, err, want)
		}
	}
	for _, text := range [][2]string{{"9.999", "USD"}, {"1,500", "USD"}, {"80.5", "JPY"}, {"1e3", "USD"}, {"", "USD"}} {
		if got, err := ParsePlain(text[0], text[1]); err == nil {
			t.Errorf("%v was read as %d", text, got)
		}
	}
}

func TestNoCurrencyIsWrittenWithWhatJSONEscapes(t *testing.T) {
	for code := range styles() {
		text := Format(-123456789, code)
		if quoted, _ := json.Marshal(text); string(quoted) != `"`+text+`"` {
			t.Errorf("%s is written as %s", code, quoted)
		}
	}
}
