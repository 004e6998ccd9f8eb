package analytics

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
)

// longestWait is how long a renewal that is not paid keeps its subscription's revenue.
const longestWait = 30 * 24 * time.Hour

type outcome int

const (
	awaited outcome = iota
	paid
	// reversed was paid, and then refunded in full, voided or disputed.
	reversed
	givenUp
)

// renewal is a cycle whose payment was waited for. Its span lasts from its date until that wait ended, or will end.
type renewal struct {
	holding.Span
	outcome outcome
	// disputed is true of one that is reversed by a dispute.
	disputed bool
	// declinedAt is zero unless its card was declined.
	declinedAt time.Time
	// billed is what the subscription's lines came to, and kept is how much of that the shop has.
	billed, kept int64
}

// failedBy reports whether its wait had ended in a failed payment by a time.
func (r renewal) failedBy(t time.Time) bool {
	return !r.declinedAt.IsZero() && r.outcome != paid && r.outcome != reversed && !r.To.After(t)
}

// renewals returns them by their dates, with one that is due and has not begun. An early run that was not paid is none, as nothing was owed.
func (l Ledger) renewals(now time.Time) (all []renewal) {
	billed := map[string]int64{}
	for _, line := range l.Lines {
		billed[line.OrderID] += line.Total + line.Discount - line.Credit
	}
	for _, run := range l.Runs {
		switch o := l.Orders[run.TargetOrderID]; {
		case run.Early() && (o == nil || o.PlacedAt.IsZero()):
		case o != nil:
			all = append(all, renewalOf(run, o, billed[o.ID]))
		case !run.DeclinedAt.IsZero(): // It has dropped out of a shared order, and its lines are gone.
			all = append(all, renewal{Span: holding.Span{From: run.ScheduledAt, To: run.FailedAt}, outcome: givenUp, declinedAt: run.DeclinedAt})
		}
	}
	if s := l.Subscription; s.Status == resources.Active && resources.Reached(s.NextRunAt, now) && !slices.ContainsFunc(all, renewal.isAwaited) {
		all = append(all, renewal{Span: holding.Span{From: s.NextRunAt, To: s.NextRunAt.Add(longestWait)}})
	}
	slices.SortStableFunc(all, func(a, b renewal) int { return a.From.Compare(b.From) })
	return all
}

func (r renewal) isAwaited() bool { return r.outcome == awaited }

func renewalOf(run *resources.Run, o *resources.Order, billed int64) renewal {
	r := renewal{billed: billed}
	r.From = resources.Earliest(run.ScheduledAt, o.PlacedAt)
	if o.Unfilled == "" {
		r.declinedAt = run.DeclinedAt
	}
	switch {
	case o.Counts():
		r.outcome, r.To, r.kept = paid, o.PlacedAt, billed-o.Undone().Of(billed)
	case !o.PlacedAt.IsZero():
		r.outcome, r.To, r.disputed = reversed, o.PlacedAt, o.Disputed
	case o.Status == resources.OrderCancelled:
		r.outcome, r.To = givenUp, o.CancelledAt
	}
	r.To = resources.Earliest(r.To, r.From.Add(longestWait))
	return r
}
