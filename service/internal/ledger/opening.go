package ledger

import (
	"slices"
	"strconv"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Open begins the ledger of a subscription that was paid for without one: it has been imported, or is of format 1. Its credit,
// its usage and its paid time are taken as they stand. paidBy are the orders that paid for its periods here, the newest first.
// carried, unless it is nil, is what an export says that its items hold.
func Open(c *change.Change, s *resources.Subscription, paidBy []*resources.Order, carried holding.List) {
	open(c, s, paidBy, carried, false)
}

// OpenGiven is Open for an import whose time may not have been paid for. It keeps that time, which can never become credit.
func OpenGiven(c *change.Change, s *resources.Subscription) { open(c, s, nil, nil, true) }

func open(c *change.Change, s *resources.Subscription, paidBy []*resources.Order, carried holding.List, given bool) {
	s.Ledgered, s.ShopExpiresAt = true, s.ExpiresAt
	record(c, s, s.Credit, resources.CreditOpening, "")
	book := Read(c, s)
	own := unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID)
	for _, item := range own {
		item.UsageSet = item.Usage - book.Unbilled(c.Unit, item)
	}
	if s.PaidThroughAt.IsZero() {
		book.add(c, s, "", carried) // Memberships that are set aside can be all that is left.
		return
	}
	book.Lines = slices.Concat(sourceLines(c, s, own), book.Lines)
	periods := periodsAtOpening(c, s, paidBy)
	opening := slices.Concat(periods, carried)
	if s.Occurrencies > 0 {
		before := holding.Span{To: periods[len(periods)-1].From}
		opening = append(opening, holding.Holding{ID: s.ID + ".before", Span: before, Quantity: 1, Funds: []holding.Fund{{}}})
	}
	if carried == nil && s.PaidThroughAt.After(UnusedFrom(c, s)) {
		paid := receiptsOf(book, paidBy, 0)
		paid.given = given || s.InTrial && s.ImportKey != ""
		last := heldAtOpening(c, s, own, periods[0], paid)
		opening = append(opening, last...)
		for n := 1; n < len(periods); n++ {
			r := receiptsOf(book, paidBy, n)
			r.prorated = r.prorated || creditedSince(c, s, paidBy[n])
			opening = append(opening, heldAhead(last, periods[n], r, c.Now)...)
		}
	}
	book.add(c, s, "", opening)
}

// periodsAtOpening returns the last paid period, and then those before it that are not over, as it was paid ahead. They hold no item.
func periodsAtOpening(c *change.Change, s *resources.Subscription, paidBy []*resources.Order) (periods holding.List) {
	for to := s.PaidThroughAt; len(periods) == 0 || to.After(c.Now) && len(periods) < len(paidBy); {
		n, seconds := len(periods), s.Period
		if n > 0 {
			seconds = periodOfOrder(c, s, paidBy[n], to)
		}
		from := time.Unix(to.Unix()-max(seconds, 1), 0).UTC()
		period := holding.Holding{
			ID: s.ID + "." + strconv.Itoa(n), Span: holding.Span{From: from, To: to}, Quantity: 1, Period: seconds, Installment: s.Installment() - 1 - int64(n), Funds: []holding.Fund{{}},
		}
		if n < len(paidBy) && paidBy[n].Counts() {
			period.Funds[0].OrderID = paidBy[n].ID
		}
		if regular, _ := s.RegularPeriod(catalogue.ModelOf(c, s)); seconds <= regular { // A start long ago must not make time cheap.
			period.Cron = s.Cron()
		}
		periods, to = append(periods, period), from
	}
	// Paid time began no later than now, however short its periods were said to be.
	oldest := &periods[len(periods)-1]
	oldest.From = resources.Earliest(oldest.From, c.Now)
	return periods
}

// periodOfOrder returns the seconds that an order of format 1 paid for, which end at a time.
func periodOfOrder(c *change.Change, s *resources.Subscription, o *resources.Order, end time.Time) int64 {
	for _, run := range unit.All[*resources.Run](c, "order_subscription_id", s.ID) {
		if run.TargetOrderID == o.ID {
			return run.Span().Seconds()
		}
	}
	return end.Unix() - s.StartsAt.Truncate(time.Minute).Unix()
}

// UnusedFrom is now, or the start of a pause whose time may yet be given back.
func UnusedFrom(c *change.Change, s *resources.Subscription) time.Time {
	if s.Status == resources.Inactive {
		return resources.Earliest(s.ClockStoppedAt(), c.Now)
	}
	return c.Now
}
