package holding

import (
	"cmp"
	"slices"
)

// period is the holdings that one order bought, with those that prorations have added to their time.
type period struct {
	orderID string
	Span
	holdings List
}

func (h Holding) paidBy(orderID string) bool {
	return slices.ContainsFunc(h.Funds, func(f Fund) bool { return f.OrderID == orderID })
}

// paidBefore reports whether all of its money comes from orders that are older than one.
func (h Holding) paidBefore(orderID string) bool {
	var newest string
	for _, f := range h.Funds {
		newest = max(newest, f.OrderID)
	}
	return newest != "" && newest < orderID
}

// ofAnotherInstallment tells apart the periods that one change of plan has paid for together.
func (h Holding) ofAnotherInstallment(p *period) bool {
	own := p.holdings[0].Installment
	return h.Installment > 0 && own > 0 && h.Installment != own
}

func (p *period) paidBy(orderID string) bool {
	return slices.ContainsFunc(p.holdings, func(h Holding) bool { return h.paidBy(orderID) })
}

// begunByProration reports whether a change of frequency began the period, and no run.
func (p *period) begunByProration() bool { return p.holdings[0].Prorated() }

// periods returns them in the order that they were bought in. A detached share is of none.
func (l List) periods() (all []*period) {
	for _, h := range l {
		if h.Detached {
			continue
		}
		p := periodOf(h, all)
		if p == nil {
			p = &period{orderID: h.boughtWith(), Span: h.Span}
			all = append(all, p)
		}
		p.To, p.holdings = latest(p.To, h.To), append(p.holdings, h)
	}
	slices.SortStableFunc(all, func(a, b *period) int { return cmp.Compare(a.orderID, b.orderID) })
	return all
}

// boughtWith returns the id that puts the period of a holding in its turn: that of its last order, or its own if it was given.
func (h Holding) boughtWith() string {
	if h.Given {
		return h.ID
	}
	return h.Funds[len(h.Funds)-1].OrderID
}

// periodOf returns the period that a holding is part of, or nil if it begins one. Where periods overlap,
// that is the one whose order has paid for it, or else the newest. A new frequency is of no installment.
func periodOf(h Holding, among []*period) (found *period) {
	for _, p := range among {
		switch {
		case h.Given:
		case !h.Prorated():
			if h.Funds[0].OrderID == p.orderID {
				return p
			}
		case !p.covers(h.From), h.ofAnotherInstallment(p):
		case h.paidBy(p.orderID):
			return p
		case h.paidBefore(p.orderID):
		case h.Installment > 0 || p.begunByProration():
			found = p
		}
	}
	return found
}

// MakeRoom returns new versions of the holdings that have to move on, so that no time is paid
// for twice now that an order counts again. Each period moves only as far as it is pushed.
// What ran side by side before the order was undone, as goods and a service can, still does.
func (l List) MakeRoom(orderID string, before List) (moved List) {
	var earlier, pushing List
	for _, p := range l.periods() {
		ahead := pushing
		if p.orderID == orderID && !p.begunByProration() {
			ahead = earlier
		}
		earlier = append(earlier, p.holdings...)
		seconds := max(p.overlap(ahead)-p.overlapIn(before, ahead), 0)
		if seconds == 0 && p.paidBy(orderID) {
			pushing = append(pushing, p.holdings...)
		}
		if seconds == 0 {
			continue
		}
		for _, h := range p.holdings {
			h.Span = h.StartingAt(later(h.From, seconds))
			moved, pushing = append(moved, h), append(pushing, h)
		}
	}
	return moved
}

// overlap returns the seconds by which the period begins before some holdings end.
// One at a new frequency has replaced only its own item's time, and runs beside any other.
func (p *period) overlap(ahead List) int64 {
	if p.begunByProration() {
		ahead = slices.DeleteFunc(slices.Clone(ahead), func(h Holding) bool { return h.ItemID != p.holdings[0].ItemID })
	}
	return max(ahead.PaidThrough().Unix()-p.From.Unix(), 0)
}

// overlapIn is overlap, by the versions that the holdings have in an earlier list.
func (p *period) overlapIn(before, ahead List) int64 {
	i := before.index(p.holdings[0].ID)
	if i < 0 {
		return 0
	}
	then := period{Span: before[i].Span, holdings: p.holdings}
	return then.overlap(slices.DeleteFunc(slices.Clone(before), func(h Holding) bool { return !ahead.Has(h.ID) }))
}
