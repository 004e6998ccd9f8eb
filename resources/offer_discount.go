package resources

import (
	"slices"

	"rondo/resources/pricing"
)

// OfferDiscount is the discount of an offer that was taken before cancelling. It is replaced, never edited, so copies of a subscription may share it.
type OfferDiscount struct {
	OfferID string `json:"cancellation_offer_id"`
	// Percentage is 0 for an amount.
	Percentage int64 `json:"percentage,omitempty"`
	// Most is what it can take off one order. It is that much for goods that cost Basis for a Period of seconds.
	Most   int64 `json:"max_discount_amount_cents"`
	Basis  int64 `json:"basis_amount_cents"`
	Period int64 `json:"basis_seconds"`
	// Orders is how many were promised, and Remaining how many of those are still to be made.
	Orders    int64 `json:"orders_count"`
	Remaining int64 `json:"orders_remaining"`
	// Returned are the orders that had it, and were given up or refunded.
	Returned []string `json:"returned_order_ids,omitempty"`
	// Beyond counts those of them that stand again, when another had taken their place.
	Beyond int64 `json:"orders_beyond,omitempty"`
}

// Lasts reports whether the next order has the discount. A nil one does not.
func (d *OfferDiscount) Lasts() bool { return d != nil && d.Remaining > 0 }

// Off returns what it takes off goods with a price, which other percentages bring down to net.
// A larger order gets no more than the one that it was offered for, and a smaller one gets its share.
func (d *OfferDiscount) Off(price, net int64) int64 {
	if d.Percentage > 0 {
		return min(pricing.Share(net, d.Percentage, 100), d.Most)
	}
	return min(pricing.Share(d.Most, min(price, d.Basis), d.Basis), net)
}

// Shrunk returns the discount for goods that cost no more than a price.
func (d OfferDiscount) Shrunk(price int64) *OfferDiscount {
	if price < d.Basis {
		d.Most, d.Basis = pricing.Share(d.Most, price, d.Basis), price
	}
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
