package pricing

import (
	"errors"
	"flag"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"rondo/resources/money"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestTax(t *testing.T) {
	for _, c := range []struct {
		name, rate string
		included   bool
		lines      []Line
		tax, due   int64
	}{
		{"20% included in 40.00", "0.2", true, []Line{{1, 4000}}, 667, 4000},
		{"a half rounds up", "0.0825", false, []Line{{1, 1800}}, 149, 1949},
		{"each line rounds by itself", "0.1", false, []Line{{1, 5}, {1, 5}}, 2, 12},
		{"a line rounds once, not for each unit", "0.1", false, []Line{{2, 5}}, 1, 11},
	} {
		quote, err := Price(c.lines, Terms{TaxRate: decimal.RequireFromString(c.rate), TaxIncluded: c.included})
		if err != nil || quote.Tax != c.tax || quote.Due != c.due {
			t.Errorf("%s: got tax %d and %d due (%v), want %d and %d", c.name, quote.Tax, quote.Due, err, c.tax, c.due)
		}
	}
}

func TestTheNearestPlaceGivesTheRate(t *testing.T) {
	rates := TaxRates{"US-CA": "0.0825", "US": "0.05", "*": "0.01"}
	for place, want := range map[[2]string]string{{"US", "ca"}: "0.0825", {"US", "NY"}: "0.05", {"DE", "CA"}: "0.01", {}: "0.01"} {
		if got := rates.For(place[0], place[1]).String(); got != want {
			t.Errorf("%v: got %s, want %s", place, got, want)
		}
	}
}

func TestAnOverflowIsRefused(t *testing.T) {
	for _, lines := range [][]Line{{{1e6, money.Max}}, {{1, money.Max}, {1, 1}}, {{1, money.Max}}} {
		if _, err := Price(lines, Terms{PaymentFee: 1}); !errors.Is(err, ErrOverflow) {
			t.Errorf("%v: got %v", lines, err)
		}
	}
}

func TestThePartsAddUp(t *testing.T) {
	line := rapid.Custom(func(t *rapid.T) Line {
		return Line{rapid.Int64Range(1, 1000).Draw(t, "quantity"), rapid.Int64Range(0, 1e9).Draw(t, "unit")}
	})
	rapid.Check(t, func(t *rapid.T) {
		basisPoints := rapid.Int64Range(0, 10000).Draw(t, "rate")
		terms := Terms{TaxRate: decimal.New(basisPoints, -4), TaxIncluded: rapid.Bool().Draw(t, "included"), Shipping: Shipping{Price: 500}, PaymentFee: 30}
		lines := rapid.SliceOfN(line, 1, 8).Draw(t, "lines")
		var subtotal, tax int64
		for _, l := range lines {
			divisor := int64(10000)
			if terms.TaxIncluded {
				divisor += basisPoints
			}
			subtotal, tax = subtotal+l.Quantity*l.Unit, tax+(2*l.Quantity*l.Unit*basisPoints+divisor)/(2*divisor)
		}
		due := subtotal + 530
		if !terms.TaxIncluded {
			due += tax
		}
		if quote, err := Price(lines, terms); err != nil || quote.Subtotal != subtotal || quote.Tax != tax || quote.Due != due {
			t.Fatalf("got %+v (%v), want subtotal %d, tax %d, due %d", quote, err, subtotal, tax, due)
		}
	})
}
