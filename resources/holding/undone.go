package holding

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources/pricing"
)

// SharesLeftOut takes new versions of standing holdings, which lack the funds of orders that are undone.
// It returns what those funds had paid for from a time on as detached holdings, for the case that the orders count again.
func (l List) SharesLeftOut(whole List, undone func(orderID string) Portion, unused time.Time) (shares List) {
	for _, version := range l {
		i := whole.index(version.ID)
		if i < 0 {
			continue
		}
		leftOut := func(f Fund) bool { return f.OrderID != "" && undone(f.OrderID).IsAll() && !version.paidBy(f.OrderID) }
		if h := whole[i].only(leftOut).detach(unused); h.Quantity > 0 {
			h.ID += "." + h.Funds[0].OrderID
			shares = append(shares, h)
		}
	}
	return shares
}

// SharesAnItem reports whether some holdings are of an item that the list has too.
func (l List) SharesAnItem(others List) bool {
	return slices.ContainsFunc(others, func(other Holding) bool {
		return other.ItemID != "" && slices.ContainsFunc(l, func(h Holding) bool { return h.ItemID == other.ItemID })
	})
}

// Undoing adds the versions that keep a proration undone for good, as its charge is reversed and the list changes its item.
// What it took from stays as it is in whole. Of what it added, the charge's own share from a time on is detached.
func (l List) Undoing(proration List, chargeID string, whole List, unused time.Time) List {
	l = slices.Clone(l)
	for _, h := range proration {
		switch i := whole.index(h.ID); {
		case l.Has(h.ID):
		case i >= 0:
			l = append(l, whole[i])
		default:
			l = append(l, h.detach(unused).only(func(f Fund) bool { return f.OrderID == chargeID }))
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
	h.From, h.Funds = later(h.To, -pricing.Share(h.Seconds(), sum(funds), sum(h.Funds))), funds
	return h
}

// detach returns the part of a holding from a time on. One that is detached already is not used up any further.
func (h Holding) detach(unused time.Time) Holding {
	if !h.Detached {
		_, h = h.cut(unused)
	}
	h.Detached = true
	return h
}

// cut divides a holding and its funds at a time. A part without time has no units.
func (h Holding) cut(at time.Time) (before, after Holding) {
	before, after = h, h
	before.Funds, after.Funds = slices.Clone(h.Funds), slices.Clone(h.Funds)
	switch {
	case !at.After(h.From):
		before.Quantity = 0
	case !h.To.After(at):
		after.Quantity = 0
	default:
		before.To, after.From = at, at
		for i, f := range h.Funds {
			after.Funds[i].Amount = pricing.Share(f.Amount, after.Seconds(), h.Seconds())
			before.Funds[i].Amount -= after.Funds[i].Amount
		}
	}
	return before, after
}

// Reattach takes standing holdings, and returns new versions of the detached ones. They go on the end of the paid time,
// up to the next run. The rest is credit, and so are added units. Without a next run to use credit, all is time.
// An item that has left keeps only its membership.
func (l List) Reattach(now, nextRun time.Time, itemIDs []string) (versions List, credits []Fund) {
	end := latest(slices.DeleteFunc(slices.Clone(l), func(h Holding) bool { return h.Detached }).PaidThrough(), now)
	for _, h := range l {
		if !h.Detached {
			continue
		}
		var rest Holding
		h.Detached = false
		switch {
		case !slices.Contains(itemIDs, h.ItemID):
			h.Aside = true
		case h.Below > 0 && !nextRun.IsZero():
			h, rest = h.cut(h.From)
		default:
			h.Span = h.StartingAt(end)
			h, rest = h.cut(cmp.Or(nextRun, h.To))
			end = h.To
		}
		if rest.Quantity > 0 {
			credits = append(credits, rest.Funds...)
		}
		versions = append(versions, h)
	}
	return versions, slices.DeleteFunc(credits, func(f Fund) bool { return f.Trial })
}
