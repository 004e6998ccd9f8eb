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
		{"20% included in 40.00", "0.2", true, []Line{of(1, 4000)}, 667, 4000},
		{"a half rounds up", "0.0825", false, []Line{of(1, 1800)}, 149, 1949},
		{"each line rounds by itself", "0.1", false, []Line{of(1, 5), of(1, 5)}, 2, 12},
		{"a line rounds once, not for each unit", "0.1", false, []Line{of(2, 5)}, 1, 11},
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
	for _, lines := range [][]Line{{of(1e6, money.Max)}, {of(1, money.Max), of(1, 1)}, {of(1, money.Max)}, {{Adjustment: money.Max, Adjusted: 1e6}}} {
		if _, err := Price(lines, Terms{PaymentFee: 1}); !errors.Is(err, ErrOverflow) {
			t.Errorf("%v: got %v", lines, err)
		}
	}
}

func TestThePartsAddUp(t *testing.T) {
	line := rapid.Custom(func(t *rapid.T) Line {
		return of(rapid.Int64Range(1, 1000).Draw(t, "quantity"), rapid.Int64Range(0, 1e9).Draw(t, "unit"))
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

func of(quantity, unit int64) Line { return Line{Quantity: quantity, Unit: unit} }

var tiers = []Tier{{new(int64(10)), new(int64(100))}, {nil, new(int64(80))}}

func TestEachPricingModel(t *testing.T) {
	for _, c := range []struct {
		scale Scale
		want  [4]int64
	}{
		{Scale{Free: 5}, [4]int64{0, 250, 300, 500}},
		{Scale{Model: Flat}, [4]int64{0, 50, 50, 50}},
		{Scale{Model: Volume, Tiers: tiers}, [4]int64{0, 1000, 880, 1200}},
		{Scale{Model: Graduated, Tiers: tiers}, [4]int64{0, 1000, 1080, 1400}},
	} {
		for i, quantity := range []int64{0, 10, 11, 15} {
			if got, err := (Line{Quantity: quantity, Unit: 50, Scale: c.scale}).Total(); got != c.want[i] || err != nil {
				t.Errorf("%d by %q: got %d (%v), want %d", quantity, c.scale.Model, got, err, c.want[i])
			}
		}
	}
}

func TestProration(t *testing.T) {
	for want, periods := range map[int64][2]Period{1000: {{3000, 30}, {6000, 30}}, -1000: {{6000, 30}, {3000, 30}}, -178: {{3000, 30}, {30000, 365}}} {
		if got := Prorate(periods[0], periods[1], 10); got != want {
			t.Errorf("%v: got %d, want %d", periods, got, want)
		}
	}
}

func TestReductionsAddUpAndLeaveNothingBelowZero(t *testing.T) {
	scales := []Scale{{}, {Free: 3}, {Model: Flat}, {Model: Volume, Tiers: tiers}, {Model: Graduated, Tiers: tiers}}
	line := rapid.Custom(func(t *rapid.T) Line {
		quantity := rapid.Int64Range(0, 30).Draw(t, "quantity")
		return Line{quantity, rapid.Int64Range(0, 500).Draw(t, "unit"), rapid.SampledFrom(scales).Draw(t, "scale"), rapid.Int64Range(-600, 600).Draw(t, "adjustment"), quantity}
	})
	rapid.Check(t, func(t *rapid.T) {
		lines := rapid.SliceOfN(line, 1, 6).Draw(t, "lines")
		places := rapid.SliceOfDistinct(rapid.IntRange(0, len(lines)-1), rapid.ID)
		credit := Reduction{Amount: rapid.Int64Range(0, 9000).Draw(t, "credit"), Credit: true, Lines: places.Draw(t, "credited")}
		quote, err := Price(lines, Terms{TaxRate: decimal.New(825, -4), Shipping: Shipping{Price: 500}, Reductions: []Reduction{
			credit,
			{Amount: rapid.Int64Range(0, 9000).Draw(t, "amount"), Lines: places.Draw(t, "reduced")},
			{Percent: rapid.Int64Range(1, 100).Draw(t, "percent"), Lines: places.Draw(t, "discounted")},
		}})
		due, open := int64(500), int64(0)
		for _, l := range quote.Lines {
			if due += l.net() + l.Tax; min(l.net(), l.Discount, l.Credit, l.Tax) < 0 {
				t.Fatalf("a line is below zero: %+v", l)
			}
		}
		for _, i := range credit.Lines {
			open += quote.Lines[i].Total - quote.Lines[i].Discount
		}
		if err != nil || quote.Due != due || quote.Due != quote.Subtotal-quote.Discount-quote.Credit+500+quote.Tax || quote.Credit != min(credit.Amount, open) {
			t.Fatalf("got %+v (%v), want %d due and a credit of %d", quote, err, due, min(credit.Amount, open))
		}
	})
}
