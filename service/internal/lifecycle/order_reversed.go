package lifecycle

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/memberships"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// reverse undoes what an order did for its subscriptions, now that it is cancelled or refunded. The usage
// and the credit that it took come back. Its installment, its time and its memberships no longer count.
func reverse(c *change.Change, o *resources.Order) {
	wasPaid := !o.PlacedAt.IsZero()
	if o.SubscriptionID == "" && !wasPaid {
		return
	}
	lines := orders.Lines(c, o)
	ledger.Unbill(c, o, lines...)
	affected := subscribersOf(c, lines)
	if o.SubscriptionID == "" {
		affected = unit.All[*resources.Subscription](c, "source_order_id", o.ID)
	}
	for _, s := range affected {
		s.ClearDebt(o.ID)
		if s.ChangeOrderID == o.ID {
			s.ChangeOrderID = ""
		}
		if o.OpenRuns == nil && s.Status != resources.Cancelled {
			uncount(c, s, o, ledger.Own(s, lines))
		}
		if wasPaid {
			ledger.FollowReversal(c, s)
			memberships.Recount(c, s)
		}
	}
}

// uncount gives back the installment that a subscription's lines in an order were. The source order stays its first.
func uncount(c *change.Change, s *resources.Subscription, o *resources.Order, own []*resources.LineItem) {
	if len(own) == 0 || o.Extra {
		return
	}
	if own[0].Entry == nil {
		uncountBeforeTheLedger(c, s, o, own)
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

// uncountBeforeTheLedger is uncount for a renewal of format 1. Its lines name no item, so they are matched by SKU and plan.
func uncountBeforeTheLedger(c *change.Change, s *resources.Subscription, o *resources.Order, own []*resources.LineItem) {
	if o.PlacedAt.IsZero() || slices.ContainsFunc(own, func(l *resources.LineItem) bool { return l.Entry != nil }) {
		return
	}
	s.Reversed++
	counts := []*int64{s.RunsRemaining}
	for _, item := range items.Of(c, s) {
		if slices.ContainsFunc(own, func(l *resources.LineItem) bool { return l.SKUCode == item.SKUCode && l.PlanID == item.PlanID }) {
			counts = append(counts, item.RunsRemaining)
		}
	}
	for _, runs := range counts {
		if runs != nil {
			*runs++
		}
	}
}
