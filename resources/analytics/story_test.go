package analytics

import (
	"fmt"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"rondo/resources"
	"rondo/resources/holding"
)

// on reads "03-15", or "03-15 22:00", as a time of 2027 in UTC.
func on(text string) time.Time {
	if len(text) == len("03-15") {
		text += " 09:00"
	}
	t, err := time.Parse("2006-01-02 15:04", "2027-"+text)
	if err != nil {
		panic(err)
	}
	return t
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// story writes the ledger of a monthly subscription in dollars.
type story struct {
	Ledger
	amendments []holding.Edition
}

func newStory() *story {
	s := &resources.Subscription{Status: resources.Active, Frequency: "monthly", CurrencyCode: "USD"}
	return &story{Ledger: Ledger{Subscription: s, ItemIDs: []string{"item"}, Orders: map[string]*resources.Order{}}}
}

// pay adds a paid order with one line. Each but the first is that of a run.
func (s *story) pay(from, to string, amount int64) *resources.Order {
	o := &resources.Order{Status: resources.OrderApproved, PaymentStatus: resources.Paid, PlacedAt: on(from), TotalWithTaxes: amount}
	o.ID = fmt.Sprint("order", len(s.Orders))
	if len(s.Orders) == 0 {
		s.Subscription.SourceOrderID = o.ID
	} else {
		s.Runs = append(s.Runs, &resources.Run{TargetOrderID: o.ID, ScheduledAt: on(from)})
	}
	s.Orders[o.ID] = o
	s.addLine(o, "item", holding.Span{From: on(from), To: on(to)}, amount)
	return o
}

func (s *story) addLine(o *resources.Order, item string, span holding.Span, amount int64) *resources.LineItem {
	line := &resources.LineItem{OrderID: o.ID, Goods: resources.Goods{Quantity: 1, Unit: amount, Total: amount}, Entry: &resources.Entry{ItemID: item, Span: span}}
	line.ID = fmt.Sprint("line", len(s.Lines))
	s.Lines = append(s.Lines, line)
	return line
}

// decline adds a renewal that waits to be paid.
func (s *story) decline(from, to string, amount int64) *resources.Order {
	o := s.pay(from, to, amount)
	o.Status, o.PaymentStatus, o.PlacedAt = resources.OrderPending, resources.Unpaid, time.Time{}
	s.Runs[len(s.Runs)-1].DeclinedAt = on(from)
	return o
}

func giveUp(o *resources.Order, day string) {
	o.Status, o.CancelledAt = resources.OrderCancelled, on(day)
}

func refund(o *resources.Order, amount int64) { o.CountRefund(amount) }

func (s *story) cancel(day string, reason resources.Reason) { s.Subscription.Cancel(reason, on(day)) }

func (s *story) amend(day string, holdings ...holding.Holding) {
	s.amendments = append(s.amendments, holding.Edition{Since: on(day), Whole: holdings})
}

func (s *story) ledger() Ledger {
	var whole holding.List
	for _, line := range s.Lines {
		whole = append(whole, line.Holding())
	}
	l := s.Ledger
	for _, amendment := range append([]holding.Edition{{}}, s.amendments...) {
		whole = whole.With(amendment.Whole...)
		standing := whole.Standing(func(id string) holding.Portion {
			if !s.Orders[id].Counts() {
				return holding.All
			}
			return s.Orders[id].Undone()
		})
		l.Editions = append(l.Editions, holding.Edition{Since: amendment.Since, Whole: whole, Standing: standing})
	}
	return l
}
