package resources

import (
	"strconv"
	"testing"

	"rondo/resources/schema"
)

func figuresOf(subscriptions ...Subscription) *Figures {
	f := NewFigures(at("2027-06-01 09:00"))
	for _, s := range subscriptions {
		f.Add(&s)
	}
	f.Total()
	return f
}

func TestSubscriptionsAreCountedByStatus(t *testing.T) {
	f := figuresOf(Subscription{Status: Active}, Subscription{Status: Active, PastDue: true}, Subscription{Status: Draft})
	wantEqual(t, "by status", f.ByStatus, map[string]int64{"draft": 1, "pending": 0, "active": 2, "inactive": 0, "cancelled": 0})
	wantEqual(t, "past due", f.PastDue, 1)
}

func TestRevenueIsSpreadOverTwelveMonths(t *testing.T) {
	for _, c := range []struct {
		story, frequency string
		subtotal, want   int64
	}{
		{"a monthly one counts in full", "monthly", 1500, 1500},
		{"a quarterly one counts a third", "three-month", 3000, 1000},
		{"a yearly one counts a twelfth, rounded half up", "yearly", 1206, 101},
		{"a daily one runs 365 times a year", "daily", 120, 3650},
		{"a weekly one a seventh of that", "weekly", 840, 3650},
		{"one on the 1st and the 15th counts twice", "0 9 1,15 * *", 1000, 2000},
	} {
		t.Run(c.story, func(t *testing.T) {
			f := figuresOf(Subscription{Status: Active, CurrencyCode: "USD", Frequency: c.frequency, Subtotal: c.subtotal})
			wantEqual(t, "revenue", f.Recurring, map[string]int64{"USD": c.want})
		})
	}
}

func TestRevenueIsThatOfActiveSubscriptionsByCurrency(t *testing.T) {
	f := figuresOf(
		Subscription{Status: Active, CurrencyCode: "USD", Frequency: "monthly", Subtotal: 1500},
		Subscription{Status: Active, CurrencyCode: "USD", Frequency: "monthly", Subtotal: 500},
		Subscription{Status: Active, CurrencyCode: "USD", Frequency: "yearly", Subtotal: 1200},
		Subscription{Status: Active, CurrencyCode: "EUR", Frequency: "monthly", Subtotal: 900},
		Subscription{Status: Pending, CurrencyCode: "USD", Frequency: "monthly", Subtotal: 7000},
		Subscription{Status: Inactive, CurrencyCode: "USD", Frequency: "monthly", Subtotal: 7000},
		Subscription{Status: Cancelled, CurrencyCode: "USD", Frequency: "monthly", Subtotal: 7000},
	)
	wantEqual(t, "revenue", f.Recurring, map[string]int64{"USD": 2100, "EUR": 900})
}

func TestNewAndCancelledSubscriptionsByMonth(t *testing.T) {
	madeInMarch := schema.Base{CreatedAt: at("2027-03-10 09:00")}
	startsLater := Subscription{Base: madeInMarch, Status: Active, StartsAt: at("2027-07-01 09:00")}
	leftInMay := Subscription{Base: madeInMarch, Status: Cancelled, CancelledAt: at("2027-05-31 23:59")}
	imported := Subscription{Base: madeInMarch, Status: Active, StartsAt: at("2025-11-01 09:00")}
	draft := Subscription{Base: madeInMarch, Status: Draft}
	wantEqual(t, "months", figuresOf(startsLater, leftInMay, imported, draft).Months, []MonthFigures{
		{Month: "2025-11", New: 1}, {Month: "2027-03", New: 2}, {Month: "2027-05", Cancelled: 1},
	})
}

func TestCancellationsAreCountedByReason(t *testing.T) {
	f := figuresOf(
		Subscription{Status: Cancelled, StatusReason: Requested, CancellationReason: "Too much coffee"},
		Subscription{Status: Cancelled, StatusReason: Requested, CancellationReason: " Too much coffee "},
		Subscription{Status: Cancelled, StatusReason: Expired},
		Subscription{Status: Inactive, StatusReason: Paused, CancellationReason: "Moving"},
	)
	wantEqual(t, "by status reason", f.StatusReasons, map[string]int64{"requested": 2, "expired": 1})
	wantEqual(t, "in the customers' words", f.Reasons, map[string]int64{"Too much coffee": 2})
}

func TestNewReasonsAfterTheFirst500AreCountedTogether(t *testing.T) {
	f := figuresOf()
	for i := range 502 {
		f.Add(&Subscription{Status: Cancelled, CancellationReason: "Reason " + strconv.Itoa(i)})
	}
	f.Add(&Subscription{Status: Cancelled, CancellationReason: "Reason 0"})
	wantEqual(t, "other reasons", f.Reasons["(other)"], 2)
	wantEqual(t, "a known reason", f.Reasons["Reason 0"], 2)
}
