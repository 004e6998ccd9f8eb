package holding

import (
	"slices"
	"time"

	"rondo/resources/pricing"
)

// SharesLeftOut takes new versions of standing holdings, which lack the funds of orders that are undone.
// It returns those funds as holdings of their own, so that their time is there if the orders count again.
func (l List) SharesLeftOut(whole List, undone func(orderID string) Portion) (shares List) {
	for _, version := range l {
		i := whole.index(version.ID)
		if i < 0 {
			continue
		}
		h := whole[i].only(func(f Fund) bool { return f.OrderID != "" && undone(f.OrderID).IsAll() && !version.paidBy(f.OrderID) })
		if h.Quantity > 0 {
			h.ID, h.Aside = h.ID+"."+h.Funds[0].OrderID, version.Aside
			shares = append(shares, h)
		}
	}
	return shares
}

// Undoing adds the versions that keep a proration undone for good, as its charge is reversed and the list changes what it had replaced.
// What it took from stays as it is in whole. What it added keeps only the charge's own money, for the case that this counts again.
func (l List) Undoing(proration List, chargeID string, whole List) List {
	l = slices.Clone(l)
	for _, h := range proration {
		switch i := whole.index(h.ID); {
		case l.Has(h.ID):
		case i >= 0:
			l = append(l, whole[i])
		default:
			l = append(l, h.only(func(f Fund) bool { return f.OrderID == chargeID }))
		}
	}
	return l
}

// only returns the end of a holding that some of its funds have paid for. It has no units if they paid nothing.
func (h Holding) only(chosen func(Fund) bool) Holding {
	funds := slices.DeleteFunc(slices.Clone(h.Funds), func(f Fund) bool { return !chosen(f) })
	if sum(funds) == 0 {
		h.Quantity = 0
		return h
	}
	h.Detached = h.Detached || sum(funds) < sum(h.Funds)
	h.From, h.Funds = later(h.To, -pricing.Share(h.Seconds(), sum(funds), sum(h.Funds))), funds
	return h
}

// Reattach returns new versions of the detached shares that count again. Those that are not over go on the end of the paid time.
func (l List) Reattach(now time.Time) (moved List) {
	end := slices.DeleteFunc(slices.Clone(l), func(h Holding) bool { return h.Detached }).PaidThrough()
	end = latest(end, now.Truncate(time.Minute))
	for _, h := range l {
		if !h.Detached {
			continue
		}
		if h.To.After(now) {
			h.Span = h.StartingAt(end)
			end = h.To
		}
		h.Detached = false
		moved = append(moved, h)
	}
	return moved
}
