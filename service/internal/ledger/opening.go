package ledger

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/pricing"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Open begins the ledger of a subscription that was paid for without one: it has been imported, or is of format 1.
// Its credit, its usage and its paid time are taken as they stand. last is the order that paid for that time, if it had any here.
func Open(c *change.Change, s *resources.Subscription, last *resources.Order) {
	s.Ledgered, s.ShopExpiresAt = true, s.ExpiresAt
	record(c, s, s.Credit, resources.CreditOpening, "")
	book := Read(c, s)
	own := unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID)
	for _, item := range own {
		item.UsageSet = item.Usage - book.Unbilled(c.Unit, item)
	}
	if s.PaidThroughAt.IsZero() {
		return
	}
	// Paid time began no later than now, however short the period was said to be.
	from := resources.Earliest(c.Now, time.Unix(s.PaidThroughAt.Unix()-max(s.Period, 1), 0).UTC())
	period := holding.Holding{ID: s.ID, Span: holding.Span{From: from, To: s.PaidThroughAt}, Quantity: 1, Period: s.Period, Installment: s.Installment() - 1, Funds: []holding.Fund{{}}}
	if last != nil && last.Counts() {
		period.Funds[0].OrderID = last.ID
	}
	opening := holding.List{period}
	if s.Occurrencies > 0 {
		opening = append(opening, holding.Holding{ID: s.ID + ".before", Span: holding.Span{To: from}, Quantity: 1, Funds: []holding.Fund{{}}})
	}
	if s.PaidThroughAt.After(c.Now) {
		opening = append(opening, heldAtOpening(c, s, own, period, receiptsOf(book, last))...)
	}
	Amend(c, s, "", opening)
}

// receipts is what the orders of the present period show.
type receipts struct {
	// known is false for an import, whose word is taken.
	known bool
	lines []*resources.LineItem
	// service is what they paid for goods that do not ship, and goods for the rest.
	service, goods int64
}

func receiptsOf(book Book, last *resources.Order) (r receipts) {
	if last == nil {
		return r
	}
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
		rest := holding.Span{From: c.Now, To: h.To}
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
