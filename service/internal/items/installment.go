package items

import (
	"maps"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/pricing"
	"rondo/resources/schedule"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/unit"
)

// itemOf returns the item that a line is an installment of. It is nil if the item has left, or has started another plan since.
func itemOf(c *change.Change, line *resources.LineItem) *resources.SubscriptionItem {
	if line.Entry == nil {
		return nil
	}
	if item := unit.Get[*resources.SubscriptionItem](c, line.Entry.ItemID); item != nil && item.Stint == line.Entry.Stint {
		return item
	}
	return nil
}

// StartTrial starts the trial of a subscription's first order, if its lines have one, and makes that the time of their entries.
// It returns that time, or else the one that it is given.
func StartTrial(c *change.Change, s *resources.Subscription, lines []*resources.LineItem, span holding.Span) holding.Span {
	if len(lines) == 0 || s.Status == resources.Cancelled {
		return span
	}
	first := itemOf(c, lines[0])
	if first == nil || !first.FirstOrder || first.Trial() == "" || lines[0].Entry.Installment != 1 {
		return span
	}
	model, paidThrough := catalogue.ModelOf(c, s), s.PaidThroughAt
	start := resources.Earliest(span.From, c.Now).Truncate(time.Minute)
	c.Fail(s.StartTrial(model, first.Trial(), start))
	s.PaidThroughAt = paidThrough // It is for the payment to move.
	span = holding.Span{From: start, To: s.NextRunAt}
	regular, err := s.RegularPeriod(model)
	c.Fail(err)
	ledger.Date(lines, span)
	for _, line := range lines {
		if item := itemOf(c, line); item != nil {
			line.Entry.Trial = pricing.Share(item.Total, span.Seconds(), regular)
		}
	}
	return span
}

// CountInstallment counts an order against the items that its lines were made from. It returns the changes to them.
func CountInstallment(c *change.Change, s *resources.Subscription, lines []*resources.LineItem) resources.Changes {
	changes := resources.Changes{}
	for _, line := range slices.Backward(lines) {
		if item := itemOf(c, line); item != nil {
			maps.Copy(changes, countOrder(c, s, item))
		}
	}
	for _, item := range Of(c, s) {
		item.OfferTaken = item.OfferTaken || item.HasOffer() && item.Stint > 1 // It changed plan while its first order was unpaid.
	}
	_ = s.Retotal(Of(c, s)) // A total that is too large fails the next run, which says so.
	return changes
}

// countOrder has an item that runs out move to its next plan, or leave.
func countOrder(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) resources.Changes {
	ranOut := item.CountOrder()
	switch {
	case !ranOut || s.Status == resources.Cancelled:
		return nil
	case item.Plan().Next != nil:
		was := *item
		item.FixedPrice = false
		changes := movePlan(c, s, item, item.Terms.Next)
		warnOfPrice(c, s, comparePrices(item, was.Line(), item.Line()))
		warnOfPrice(c, s, comparePerUser(c, s, &was, item))
		return changes
	}
	return Remove(c, s, item)
}

// UncountInstallment gives back to items the installment of an order that no longer counts. One that the order
// had moved to its next plan goes back, unless an order on that plan has been made. One that has left stays gone.
func UncountInstallment(c *change.Change, s *resources.Subscription, lines []*resources.LineItem) {
	for _, line := range lines {
		if line.Entry == nil || !line.Entry.Counted {
			continue
		}
		switch item := unit.Get[*resources.SubscriptionItem](c, line.Entry.ItemID); {
		case item == nil:
		case item.Stint == line.Entry.Stint && item.RunsRemaining != nil:
			item.RunsRemaining = new(*item.RunsRemaining + 1)
		case justMovedOn(c, s, item, line):
			item.Take(line.Terms)
			item.Stint, item.RunsRemaining = line.Entry.Stint, new(int64(1))
		}
	}
	_ = s.Retotal(Of(c, s)) // It had these totals before.
}

func justMovedOn(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, line *resources.LineItem) bool {
	next := line.Plan().Next
	if next == nil || item.Stint != line.Entry.Stint+1 || item.PlanID != next.PlanID || item.FixedPrice || !schedule.Same(line.Terms.Frequency, s.Frequency) {
		return false
	}
	book := ledger.Read(c, s)
	return !slices.ContainsFunc(book.Lines, func(l *resources.LineItem) bool { return itemOf(c, l) == item && !book.Order(l.OrderID).Reversed() })
}
