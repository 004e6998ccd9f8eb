package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// receipts is what the orders of the present period show.
type receipts struct {
	// known is false for an import, whose word is taken.
	known bool
	lines []*resources.LineItem
	// service is what they paid for goods that do not ship, and goods for the rest.
	service, goods int64
}

func receiptsOf(book Book, paidBy []*resources.Order) (r receipts) {
	if len(paidBy) == 0 {
		return r
	}
	last := paidBy[0]
	r.known = true
	for _, line := range book.Lines {
		o := book.Order(line.OrderID)
		if !o.Counts() || o != last && (o.Change == nil || o.ID < last.ID) || line.Plan().Metered {
			continue
		}
		if o == last {
			r.lines = append(r.lines, line)
		}
		if line.DoNotShip {
			r.service += line.Total + line.Discount
		} else {
			r.goods += line.Total + line.Discount
		}
	}
	return r
}

// sourceLines returns the lines of the source order that a subscription of format 1 was made from. They do not name it.
func sourceLines(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem) []*resources.LineItem {
	return slices.DeleteFunc(unit.All[*resources.LineItem](c, "order_id", s.SourceOrderID), func(line *resources.LineItem) bool {
		return line.Subscriber() != "" || !slices.ContainsFunc(own, func(item *resources.SubscriptionItem) bool { return item.SourceLineItemID == line.ID })
	})
}

// heldAtOpening returns a holding for the present period of each item. What is left of it is worth what the notes of
// format 1 say, but no more than the period's orders paid, as those notes could be made to say anything.
func heldAtOpening(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem, period holding.Holding, r receipts) (held holding.List) {
	for _, item := range own {
		h, paid := period, item.Total
		h.ID, h.Goods, h.Quantity = item.ID, item.Held(item.ID), item.Quantity
		if item.PaidIn > s.Occurrencies && item.Paid != item.Total {
			paid, h.Quantity = item.Paid, r.unitsPaid(item)
		}
		if h.Quantity == 0 || item.Plan().Metered || item.FirstOrder {
			continue
		}
		rest := holding.Span{From: UnusedFrom(c, s), To: h.To}
		if h.From.After(c.Now) {
			rest = h.Span
		}
		noted := pricing.Share(s.Creditable(paid), min(rest.Seconds(), s.Period), s.Period)
		amount := noted
		switch {
		case !r.known:
		case item.DoNotShip:
			amount = min(amount, r.service)
			r.service -= amount
		default:
			amount = min(amount, r.goods+r.service)
			r.goods -= amount
		}
		if amount == noted && h.Seconds() == s.Period {
			amount = s.Creditable(paid) // The whole period, so that a proration rounds only once.
		} else {
			h.Span = rest
		}
		h.Funds = []holding.Fund{{OrderID: period.Funds[0].OrderID, Amount: amount}}
		if s.InTrial {
			regular, _ := s.RegularPeriod(catalogue.ModelOf(c, s)) // A frequency that cannot be read gives nothing.
			if given := pricing.Share(h.Total(h.Quantity), h.Seconds(), regular) - amount; given > 0 {
				h.Funds = append(h.Funds, holding.Fund{OrderID: period.Funds[0].OrderID, Amount: given, Trial: true})
			}
		}
		if r.known && !isMember(c, s, h.Group) {
			h.Group = ""
		}
		h.Perpetual = false
		held = append(held, h)
	}
	return held
}

// unitsPaid returns how many units of an item were paid for before it was edited.
func (r receipts) unitsPaid(item *resources.SubscriptionItem) int64 {
	i := slices.IndexFunc(r.lines, func(l *resources.LineItem) bool { return l.SKUCode == item.SKUCode })
	switch {
	case i < 0:
		return 0
	case item.Paid > 0 && item.Paid < r.lines[i].Total:
		return max(pricing.Share(r.lines[i].Quantity, item.Paid, r.lines[i].Total), 1)
	}
	return r.lines[i].Quantity
}

func isMember(c *change.Change, s *resources.Subscription, group string) bool {
	return slices.ContainsFunc(unit.All[*resources.Membership](c, "customer_id", s.CustomerID), func(m *resources.Membership) bool {
		return m.Group == group && m.Status == resources.Member && (m.ExpiresAt.IsZero() || !m.ExpiresAt.Before(s.PaidThroughAt))
	})
}

// heldAhead returns what the items hold in a period before the last, by the lines of its order. Format 1 kept no notes of those.
func heldAhead(book Book, own []*resources.SubscriptionItem, period holding.Holding) (held holding.List) {
	for _, line := range book.Lines {
		i := slices.IndexFunc(own, func(item *resources.SubscriptionItem) bool { return item.SKUCode == line.SKUCode })
		if i < 0 || line.OrderID != period.Funds[0].OrderID || line.Plan().Metered {
			continue
		}
		h := period
		h.ID, h.Goods, h.Quantity = line.ID, line.Held(own[i].ID), line.Quantity
		h.Funds = []holding.Fund{{OrderID: line.OrderID, Amount: min(line.Total+line.Discount, h.Total(h.Quantity))}}
		if line.PlanID == own[i].PlanID {
			h.Group = own[i].Plan().Group
		}
		held = append(held, h)
	}
	return held
}
