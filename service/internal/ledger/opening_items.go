package ledger

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// receipts is what the orders of one period show: the one that bought it, and the prorations before the next.
type receipts struct {
	// known is false for an import, whose word is taken.
	known bool
	// given is true if nothing was paid. Such time counts as a trial's does.
	given bool
	lines []*resources.LineItem
	// prorated is true if a change was charged or credited in the period, so that its lines are not all that it holds.
	prorated bool
	// service is what they paid for goods that do not ship, and goods for the rest.
	service, goods int64
}

// receiptsOf reads the nth period from the end.
func receiptsOf(book Book, paidBy []*resources.Order, n int) (r receipts) {
	if len(paidBy) == 0 {
		return r
	}
	bought := paidBy[n]
	r.known = true
	for _, line := range book.Lines {
		o := book.Order(line.OrderID)
		prorated := o.Change != nil && o.ID > bought.ID && (n == 0 || o.ID < paidBy[n-1].ID)
		if !o.Counts() || o != bought && !prorated || line.Plan().Metered {
			continue
		}
		if o == bought {
			r.lines = append(r.lines, line)
		}
		r.prorated = r.prorated || prorated
		if line.DoNotShip {
			r.service += line.Total + line.Discount
		} else {
			r.goods += line.Total + line.Discount
		}
	}
	return r
}

// creditedSince reports whether a subscription's history shows its credit going up with a change of an item, after an order was made.
func creditedSince(c *change.Change, s *resources.Subscription, o *resources.Order) bool {
	return slices.ContainsFunc(unit.All[*resources.Event](c, "resource_id", s.ID), func(e *resources.Event) bool {
		_, credited := e.Changes["credit_amount_cents"]
		_, retotalled := e.Changes["subtotal_amount_cents"]
		return e.ID > o.ID && credited && retotalled
	})
}

// cover returns as much of an amount as the receipts still have, and takes that off them.
func (r *receipts) cover(amount int64, ships bool) int64 {
	switch {
	case !r.known:
	case ships:
		amount = min(amount, r.goods+r.service)
		r.goods -= amount
	default:
		amount = min(amount, r.service)
		r.service -= amount
	}
	return amount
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
		amount := r.cover(noted, h.Ships)
		if amount == noted && h.Seconds() == s.Period {
			amount = s.Creditable(paid) // The whole period, so that a proration rounds only once.
		} else {
			h.Span = rest
		}
		worth := amount
		if s.InTrial {
			regular, _ := s.RegularPeriod(catalogue.ModelOf(c, s)) // A frequency that cannot be read gives nothing.
			worth = pricing.Share(h.Total(h.Quantity), h.Seconds(), regular)
		} else if !r.known && (s.ImportKey != "" || r.given) && h.Seconds() > s.Period {
			worth = pricing.Share(h.Total(h.Quantity), h.Seconds(), s.Period) // Its next run was put off, and what is past one period was given.
		}
		if r.given {
			amount = 0
		}
		h.Funds = []holding.Fund{{OrderID: period.Funds[0].OrderID, Amount: amount}}
		if worth > amount {
			h.Funds = append(h.Funds, holding.Fund{OrderID: period.Funds[0].OrderID, Amount: worth - amount, Trial: true})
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

// heldAhead returns what the items hold in a period before the last. Format 1 kept no notes of those, so they hold what
// the period's order bought, or after a proration what they do in the last. That is worth no more than its orders paid.
func heldAhead(last holding.List, period holding.Holding, r receipts, now time.Time) (held holding.List) {
	for _, later := range last {
		h, worth := period, later.Funds[0].Amount
		h.ID, h.Goods, h.Quantity = period.ID+"."+later.ID, later.Goods, later.Quantity
		if !r.prorated {
			line := r.takeLine(later, last)
			if line == nil {
				continue
			}
			h.Quantity, worth = line.Quantity, line.Total+line.Discount
			if line.PlanID != later.PlanID {
				h.Goods = line.Held(later.ItemID)
				h.Group, h.Perpetual = later.Group, false // Format 1 began a membership on the day that it was paid for.
			}
		}
		if h.From.Before(now) {
			h.From = now
		}
		noted := pricing.Share(worth, min(h.Seconds(), period.Period), period.Period)
		h.Funds = []holding.Fund{{OrderID: period.Funds[0].OrderID, Amount: r.cover(noted, h.Ships)}}
		held = append(held, h)
	}
	return held
}

// takeLine returns the line that an item had in the period: one of its plan and price, else one that no other item has the plan and price of.
func (r *receipts) takeLine(item holding.Holding, all holding.List) *resources.LineItem {
	fits := func(line *resources.LineItem, h holding.Holding) bool {
		return line.PlanID == h.PlanID && line.Held("").Unit == h.Unit
	}
	i := slices.IndexFunc(r.lines, func(line *resources.LineItem) bool { return fits(line, item) })
	if i < 0 {
		i = slices.IndexFunc(r.lines, func(line *resources.LineItem) bool {
			return !slices.ContainsFunc(all, func(other holding.Holding) bool { return fits(line, other) })
		})
	}
	if i < 0 {
		return nil
	}
	line := r.lines[i]
	r.lines = slices.Delete(r.lines, i, i+1)
	return line
}
