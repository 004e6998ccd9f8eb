package resources

import (
	"slices"

	"rondo/resources/holding"
	"rondo/resources/pricing"
)

// OfferDiscount is the discount of an offer that was taken before cancelling. It is replaced, never edited, so copies of a subscription may share it.
type OfferDiscount struct {
	OfferID string `json:"cancellation_offer_id"`
	// Percentage is 0 for an amount.
	Percentage int64 `json:"percentage,omitempty"`
	// Promised is the most that the offer takes off one order, which it does for goods that cost Basis.
	Promised int64 `json:"promised_amount_cents"`
	Basis    int64 `json:"basis_amount_cents"`
	// Most is as much of that as the order PaidOrderID still bears out. Paid is the price of the goods that it paid for.
	Most        int64  `json:"max_discount_amount_cents"`
	PaidOrderID string `json:"paid_order_id"`
	Paid        int64  `json:"paid_amount_cents"`
	// Orders is how many were promised, and Remaining how many of those are still to be made.
	Orders    int64 `json:"orders_count"`
	Remaining int64 `json:"orders_remaining"`
	// Returned are the orders that had it, and were given up or refunded.
	Returned []string `json:"returned_order_ids,omitempty"`
	// Beyond counts those of them that stand again, when another had taken their place.
	Beyond int64 `json:"orders_beyond,omitempty"`
}

// Lasts reports whether the next order has the discount. A nil one does not.
func (d *OfferDiscount) Lasts() bool { return d != nil && d.Remaining > 0 && d.Most > 0 }

// Off returns what it takes off goods with a price, which other discounts bring down to net.
// A larger order gets no more than the one that it was offered for, and a smaller one gets its share.
func (d *OfferDiscount) Off(price, net int64) int64 {
	if d.Percentage > 0 {
		return min(pricing.Share(net, d.Percentage, 100), d.Most)
	}
	return min(pricing.Share(d.Promised, min(price, d.Basis), d.Basis), d.Most, net)
}

// Within returns the discount with the limit that a share of its paid order bears out.
func (d OfferDiscount) Within(staysPaid holding.Portion) *OfferDiscount {
	limit := staysPaid.Of(d.Paid)
	if d.Percentage > 0 {
		limit = pricing.Share(limit, d.Percentage, 100)
	}
	d.Most = min(d.Promised, limit)
	return &d
}

// Used returns the discount once one more order has it.
func (d OfferDiscount) Used() *OfferDiscount {
	if d.Remaining > 0 {
		d.Remaining--
	} else {
		d.Beyond++
	}
	return &d
}

// Return gives back the turn that an order took, once.
func (d OfferDiscount) Return(orderID string) *OfferDiscount {
	if slices.Contains(d.Returned, orderID) {
		return &d
	}
	d.Returned = append(slices.Clip(d.Returned), orderID)
	if d.Beyond > 0 {
		d.Beyond--
	} else {
		d.Remaining++
	}
	return &d
}

// Retake is the opposite of Return, for an order that stands again.
func (d OfferDiscount) Retake(orderID string) *OfferDiscount {
	at := slices.Index(d.Returned, orderID)
	if at < 0 {
		return &d
	}
	d.Returned = slices.Delete(slices.Clone(d.Returned), at, at+1)
	return d.Used()
}
