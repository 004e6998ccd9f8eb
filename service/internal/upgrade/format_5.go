package upgrade

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/unit"
)

// nameAnchorShifts gives each model the shift_anchor that its flag stands for.
func nameAnchorShifts(c *change.Change, ids []string) {
	for _, m := range unit.All[*resources.SubscriptionModel](c, "id", ids...) {
		m.FollowShiftFlag()
	}
}

// noteStandings works out which subscriptions have never been paid, and which have stopped on a failed run. One that runs or has ended is no longer paused.
func noteStandings(c *change.Change, ids []string) {
	var doubtful []*resources.Subscription
	for _, s := range unit.All[*resources.Subscription](c, "id", ids...) {
		failed := s.StatusReason == resources.PaymentFailed || s.StatusReason == resources.Unfulfillable
		s.FailedCycle = s.Status == resources.Inactive && (failed && !s.SucceededOnLastRun || s.PausedDeclines > 0)
		if s.Status == resources.Cancelled || s.Status == resources.Active {
			s.PausedAt = time.Time{}
		}
		paidElsewhere := !s.GivenUntil.IsZero() || s.ImportKey != "" && !s.UnpaidElsewhere()
		if renewed := s.Occurrencies > 1 && s.PlaceTargetOrder; !paidElsewhere && !renewed {
			doubtful = append(doubtful, s)
		}
	}
	ledger.Fetch(c.Unit, doubtful)
	for _, s := range doubtful {
		s.AwaitingFirstPayment = neverPaid(c, s)
	}
}

// neverPaid reports whether a subscription has had no order, or only that of a free trial.
func neverPaid(c *change.Change, s *resources.Subscription) bool {
	book := ledger.Read(c, s)
	placed := book.Placed(s)
	if len(placed) != 1 || placed[0].Extra {
		return len(placed) == 0
	}
	lines := book.LinesIn(placed[0])
	for _, item := range items.Of(c, s) { // In format 1, the lines of a source order name no subscription.
		lines = append(lines, unit.All[*resources.LineItem](c, "id", item.SourceLineItemID)...)
	}
	lines = slices.DeleteFunc(lines, func(l *resources.LineItem) bool { return l.OrderID != placed[0].ID })
	trial := s.InTrial || slices.ContainsFunc(lines, func(l *resources.LineItem) bool { return l.Entry != nil && l.Entry.Trial > 0 })
	return trial && !resources.CostSomething(lines)
}
