package lifecycle

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/memberships"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// restate has an order's subscriptions follow how much of it is undone: by a cancellation, a refund or a dispute. That share of the usage and the
// credit that it took comes back, and of its time and its memberships no longer counts. With the last of it goes its installment.
// If less is undone than was, all that is put back.
func restate(c *change.Change, o *resources.Order, was holding.Portion) {
	now, wasPaid := o.Undone(), !o.PlacedAt.IsZero()
	if o.SubscriptionID == "" && !wasPaid || was.IsAll() && now.IsAll() {
		return
	}
	lines := orders.Lines(c, o)
	ledger.Restate(c, o, was, lines)
	for _, s := range boughtBy(c, o, lines) {
		own, live := ledger.Own(s, lines), s.Status != resources.Cancelled
		s.ClearDebt(o.ID)
		if s.ChangeOrderID == o.ID {
			s.ChangeOrderID = ""
		}
		if now.IsAll() && o.OpenRuns == nil && live {
			uncount(c, s, o, own)
		}
		if !wasPaid {
			continue
		}
		if now.IsAll() || !was.IsAll() && now.Part > was.Part {
			ledger.FollowReversal(c, s, o)
		} else {
			ledger.FollowRestoration(c, s, o.ID)
		}
		memberships.Recount(c, s)
		if was.IsAll() && live {
			countAgain(c, s, o, own)
		}
		settleTooSmall(c, s)
	}
}

// boughtBy returns the subscriptions that an order has paid for.
func boughtBy(c *change.Change, o *resources.Order, lines []*resources.LineItem) []*resources.Subscription {
	if o.SubscriptionID == "" {
		return unit.All[*resources.Subscription](c, "source_order_id", o.ID)
	}
	return subscribersOf(c, lines)
}

// orderDisputed reverses an order, and stops its subscriptions from charging anything more until the merchant resumes them.
func orderDisputed(c *change.Change, news orders.Disputed) {
	restate(c, news.Order, news.Was)
	for _, s := range boughtBy(c, news.Order, orders.Lines(c, news.Order)) {
		for i := range s.Debts {
			s.Debts[i].RetryAt, s.Debts[i].GiveUpAt = time.Time{}, time.Time{}
		}
		if s.Status != resources.Draft && s.Status != resources.Cancelled {
			s.PauseAt, s.ResumeAt = time.Time{}, time.Time{}
			c.Fail(Deactivate(c, s, resources.Disputed, c.Now))
		}
	}
}

// uncount gives back the installment that a subscription's lines in an order were. The source order stays its first.
func uncount(c *change.Change, s *resources.Subscription, o *resources.Order, own []*resources.LineItem) {
	if len(own) == 0 || o.Extra {
		return
	}
	if own[0].Entry == nil {
		uncountBeforeTheLedger(c, s, o, own, 1)
		return
	}
	if o.ID != s.SourceOrderID {
		s.Reversed++
	}
	if own[0].Entry.InTerm && s.RunsRemaining != nil {
		s.RunsRemaining = new(*s.RunsRemaining + 1)
	}
	items.UncountInstallment(c, s, own)
}

// countAgain is the opposite of uncount. It may complete the subscription.
func countAgain(c *change.Change, s *resources.Subscription, o *resources.Order, own []*resources.LineItem) {
	if len(own) == 0 || o.Extra {
		return
	}
	if own[0].Entry == nil {
		uncountBeforeTheLedger(c, s, o, own, -1)
		return
	}
	if o.ID != s.SourceOrderID {
		s.Reversed--
	}
	if own[0].Entry.InTerm && s.RunsRemaining != nil {
		s.RunsRemaining = new(*s.RunsRemaining - 1)
	}
	items.CountInstallment(c, s, slices.DeleteFunc(own, func(l *resources.LineItem) bool { return l.Entry == nil || !l.Entry.Counted }))
	if len(items.Of(c, s)) == 0 || s.RanOut() {
		Cancel(c, s, resources.Completed)
	}
}

// uncountBeforeTheLedger is uncount, or with a step of -1 countAgain, for a renewal of format 1. Its lines name no item, so they are matched by SKU and plan.
func uncountBeforeTheLedger(c *change.Change, s *resources.Subscription, o *resources.Order, own []*resources.LineItem, step int64) {
	if o.PlacedAt.IsZero() || slices.ContainsFunc(own, func(l *resources.LineItem) bool { return l.Entry != nil }) {
		return
	}
	s.Reversed += step
	counts := []*int64{s.RunsRemaining}
	for _, item := range items.Of(c, s) {
		if slices.ContainsFunc(own, func(l *resources.LineItem) bool { return l.SKUCode == item.SKUCode && l.PlanID == item.PlanID }) {
			counts = append(counts, item.RunsRemaining)
		}
	}
	for _, runs := range counts {
		if runs != nil {
			*runs = max(*runs+step, 1)
		}
	}
}
