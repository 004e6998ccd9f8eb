package audit

import (
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/ledger"
)

// firstPayment checks that a subscription which is said to await its first payment has had none.
func (in *inspection) firstPayment(s *resources.Subscription, book ledger.Book) {
	if !s.AwaitingFirstPayment {
		return
	}
	for _, o := range book.Placed(s) {
		in.require(!resources.CostSomething(book.LinesIn(o)), s, "awaits its first payment, but orders/%s has been paid", o.ID)
	}
}

// writtenTime checks that the time which an admin has given is not held as money, which a proration would turn into credit.
func (in *inspection) writtenTime(s *resources.Subscription, held holding.List) {
	isMoney := func(f holding.Fund) bool { return f.Amount > 0 && !f.Trial }
	for _, given := range held {
		asMoney := func(h holding.Holding) bool {
			return strings.HasPrefix(h.ID, given.ID) && slices.ContainsFunc(h.Funds, isMoney)
		}
		in.require(!given.Given || !slices.ContainsFunc(held, asMoney), s, "was given the time until %s, but its ledger has that as money", date(given.To))
	}
}

// stopped checks that only a subscription which does not run has a pause, or a failed cycle to bill on resuming.
func (in *inspection) stopped(s *resources.Subscription) {
	in.require(s.Status != resources.Active || s.PausedAt.IsZero(), s, "is active, but paused since %s", date(s.PausedAt))
	in.require(!s.FailedCycle || s.Status != resources.Active, s, "has a failed cycle to bill on resuming, but is active")
}
