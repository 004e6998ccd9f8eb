package audit

import (
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/unit"
)

// skips checks that undoing a subscription's skips would take it back through its own dates, to none that has had its order.
func (in *inspection) skips(s *resources.Subscription, runs []*resources.Run) {
	if len(s.Skips) == 0 {
		return
	}
	in.require(s.LastSkip() != nil, s, "keeps a skip to undo, though its schedule has changed since")
	later := s.NextRunAt
	for _, skipped := range slices.Backward(s.Skips) {
		in.require(skipped.RunAt.Before(later) && skipped.Left.NextRun == later.UnixMilli(), s, "has a skip of %s that does not lead to %s", date(skipped.RunAt), date(later))
		in.require(skipped.Left.Cycles == int64(len(runs)), s, "has run since it skipped %s, which could still be undone", date(skipped.RunAt))
		later = skipped.RunAt
	}
}

// givenTime checks that the time of a subscription that began as paid elsewhere is not held as money, and has not become credit.
func (in *inspection) givenTime(s *resources.Subscription, held holding.List) {
	if s.GivenUntil.IsZero() {
		return
	}
	in.require(!slices.ContainsFunc(held, opensAsPaid), s, "began as paid elsewhere, but its ledger has that time as money")
	for _, m := range unit.All[*resources.CreditMovement](in, "order_subscription_id", s.ID) {
		in.require(m.Reason != resources.CreditProrated || m.OrderID != "", s, "has credit of %d from time that no order paid for", m.Amount)
	}
}

// opensAsPaid reports whether a ledger opened with a holding that a proration could turn into credit.
func opensAsPaid(h holding.Holding) bool {
	return h.ID == h.ItemID && slices.ContainsFunc(h.Funds, func(f holding.Fund) bool { return f.OrderID == "" && f.Amount > 0 && !f.Trial })
}
