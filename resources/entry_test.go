package resources

import (
	"testing"

	"rondo/resources/holding"
)

func TestWhichOrdersCountAndWhichAreReversed(t *testing.T) {
	for _, c := range []struct {
		story            string
		order            Order
		counts, reversed bool
	}{
		{"authorized", Order{Status: OrderPlaced, PaymentStatus: Authorized}, true, false},
		{"paid", Order{Status: OrderApproved, PaymentStatus: Paid}, true, false},
		{"free", Order{Status: OrderPlaced, PaymentStatus: Free}, true, false},
		{"still to be paid", Order{Status: OrderPending, PaymentStatus: Unpaid}, false, false},
		{"given up", Order{Status: OrderCancelled, PaymentStatus: Unpaid}, false, true},
		{"voided", Order{Status: OrderCancelled, PaymentStatus: Voided}, false, true},
		{"free and cancelled", Order{Status: OrderCancelled, PaymentStatus: Free}, false, true},
		{"refunded", Order{Status: OrderApproved, PaymentStatus: Refunded}, false, true},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "counts", c.order.Counts(), c.counts)
			wantEqual(t, "reversed", c.order.Reversed(), c.reversed)
		})
	}
}

func TestWhatALinePaysTowardsItsTime(t *testing.T) {
	paid := func(amount int64) []holding.Fund { return []holding.Fund{{OrderID: "order", Amount: amount}} }
	for _, c := range []struct {
		story                          string
		total, discount, credit, trial int64
		metered                        bool
		want                           []holding.Fund
	}{
		{story: "the regular price", total: 2000, want: paid(2000)},
		{story: "less a discount", total: 2000, discount: -500, want: paid(1500)},
		{story: "credit is money too", total: 2000, credit: 700, want: paid(2000)},
		{story: "a first-order price", total: 600, want: paid(600)},
		{story: "a setup fee buys no time", total: 2500, want: paid(2000)},
		{story: "a fee takes its share of a discount", total: 2500, discount: -250, want: paid(1800)},
		{story: "usage buys no time", total: 2000, metered: true, want: paid(0)},
		{story: "a trial gives the rest", total: 100, trial: 900, want: append(paid(100), holding.Fund{OrderID: "order", Amount: 800, Trial: true})},
	} {
		t.Run(c.story, func(t *testing.T) {
			l := LineItem{OrderID: "order", Discount: c.discount, Credit: c.credit, Entry: &Entry{Trial: c.trial}}
			l.Goods = Goods{Quantity: 2, Total: c.total, Terms: &PlanTerms{Unit: 1000, Metered: c.metered}}
			wantEqual(t, "funds", l.Holding().Funds, c.want)
		})
	}
}
