package resources

import (
	"flag"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestWhichTotalsCanBeBooked(t *testing.T) {
	for _, row := range []struct {
		totals  Totals
		carried int64
		want    string
	}{
		{Totals{Amount: 0}, 0, ""},
		{Totals{Amount: 550, Tax: new(int64(100)), Shipping: new(int64(450))}, 0, ""},
		{Totals{Amount: 549, Tax: new(int64(100)), Shipping: new(int64(450))}, 0, "more than the total"},
		{Totals{Amount: -1}, 0, "negative"},
		{Totals{Amount: 100, Tax: new(int64(-1))}, 0, "negative"},
		{Totals{Amount: 100, Tax: new(int64(1 << 62)), Shipping: new(int64(1 << 62))}, 0, "too large"},
		{Totals{Amount: 20}, 30, "leaves out"},
		{Totals{Amount: 20, Reference: strings.Repeat("x", 5000)}, 0, "reference"},
	} {
		err := row.totals.Check(&Order{CurrencyCode: "USD", CarriedIn: row.carried})
		if (err == nil) != (row.want == "") || err != nil && !strings.Contains(err.Error(), row.want) {
			t.Errorf("%+v: got %v, want %q", row.totals, err, row.want)
		}
	}
}

func TestBookedLinesAddUpToTheGatewaysTotal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		amount := func(name string) int64 { return rapid.Int64Range(0, 5000).Draw(t, name) }
		o := &Order{SubscriptionID: "s", TaxIncluded: rapid.Bool().Draw(t, "tax included"), TotalWithTaxes: -1}
		lines := make([]*LineItem, rapid.IntRange(1, 5).Draw(t, "lines"))
		for i := range lines {
			lines[i] = &LineItem{Goods: Goods{Quantity: 1 + amount("quantity"), Total: amount("total")}}
		}
		goods, tax, shipping := amount("goods"), amount("tax"), amount("shipping")
		o.Book(Totals{Amount: goods + tax + shipping, Tax: &tax, Shipping: &shipping}, lines)

		var ofLines, taxOfLines int64
		for _, line := range lines {
			if line.Total < 0 || line.Tax < 0 {
				t.Fatalf("a line has %d and tax of %d", line.Total, line.Tax)
			}
			ofLines, taxOfLines = ofLines+line.Total, taxOfLines+line.Tax
		}
		want := goods
		if o.TaxIncluded {
			want += tax
		}
		if ofLines != want || o.Subtotal != want || taxOfLines != tax || o.TotalWithTaxes != goods+tax+shipping {
			t.Fatalf("the lines come to %d with tax of %d, and the order to %d of %d", ofLines, taxOfLines, o.Subtotal, o.TotalWithTaxes)
		}
	})
}
