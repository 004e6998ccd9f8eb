package holding

import (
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

// Meets reports whether some holdings are versions of the list's, or are of the same items.
func (l List) Meets(others List) bool {
	return l.HasAny(others) || slices.ContainsFunc(others, func(other Holding) bool {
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
	switch {
	case h.Detached:
	case !h.To.After(unused):
		h.Quantity = 0
	case h.From.Before(unused):
		seconds := h.Seconds()
		h.From, h.Funds = unused, slices.Clone(h.Funds)
		for i, f := range h.Funds {
			h.Funds[i].Amount = pricing.Share(f.Amount, h.Seconds(), seconds)
		}
	}
	h.Detached = true
	return h
}

// CashDetached takes standing holdings. It returns versions that end the detached ones, and the credit that those are worth.
func (l List) CashDetached() (ended List, credits []Fund) {
	for _, h := range l {
		if h.Detached {
			h.Quantity = 0
			ended, credits = append(ended, h), append(credits, h.Funds...)
		}
	}
	return ended, slices.DeleteFunc(credits, func(f Fund) bool { return f.Trial })
}
