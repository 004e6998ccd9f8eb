package audit

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/ledger"
	"rondo/service/unit"
)

// offers checks that none came too soon after another, and that each discount went no further than its offer.
func (in *inspection) offers(ids []string) {
	for _, offer := range unit.All[*resources.CancellationOffer](in, "id", ids...) {
		in.require(!offer.Taken() || offer.AcceptedAt.Before(offer.ExpiresAt), offer, "was taken after it had lapsed")
		for _, other := range unit.All[*resources.CancellationOffer](in, "order_subscription_id", offer.SubscriptionID) {
			in.require(other.ID >= offer.ID || !other.HoldsBack(offer.CreatedAt), offer, "was made too soon after cancellation_offers/%s", other.ID)
		}
		for _, other := range unit.All[*resources.CancellationOffer](in, "customer_id", offer.CustomerID) {
			in.require(other.ID >= offer.ID || !offer.Repeats(other), offer, "is a discount too soon after cancellation_offers/%s", other.ID)
		}
		s := unit.Get[*resources.Subscription](in, offer.SubscriptionID)
		if s != nil && offer.Offer == resources.DiscountOffer {
			in.offerDiscount(s, offer)
		}
	}
}

func (in *inspection) offerDiscount(s *resources.Subscription, offer *resources.CancellationOffer) {
	book, d := ledger.Read(in, s), s.OfferDiscount
	var had []*resources.Order
	for _, line := range book.Lines {
		if o := book.Order(line.OrderID); line.OfferID == offer.ID && !slices.Contains(had, o) {
			had = append(had, o)
			in.require(offer.Taken() && !o.Extra, offer, "has discounted orders/%s, which is no renewal after it was taken", o.ID)
		}
	}
	if d == nil || d.OfferID != offer.ID {
		in.require(!offer.Taken() || d != nil && d.OfferID > offer.ID, offer, "was taken, but its subscription lacks the discount")
		return
	}
	promised := offer.Discount()
	asPromised := d.Orders == promised.Orders && d.Promised == promised.Promised && d.Percentage == promised.Percentage && d.PaidOrderID == promised.PaidOrderID
	in.require(offer.Taken() && asPromised, s, "has a discount that its offer did not give")
	limit := promised.Within(ledger.StaysPaid(in, s, promised.PaidOrderID)).Most
	in.require(d.Most == limit, s, "has a discount of up to %d, but what stays paid of orders/%s allows %d", d.Most, promised.PaidOrderID, limit)
	var used int64
	for _, o := range had {
		returned := slices.Contains(d.Returned, o.ID)
		in.require(!returned || o.Reversed(), s, "has had its offer's discount back from orders/%s, which stands", o.ID)
		in.require(returned || !o.Reversed() || !o.PlacedAt.IsZero(), s, "has not had its offer's discount back from orders/%s, which was never paid", o.ID)
		if !returned {
			used++
		}
	}
	in.require(used+d.Remaining == d.Orders+d.Beyond, s, "was promised a discount on %d orders, has had it on %d, and has %d left", d.Orders, used, d.Remaining)
}

// promisedDiscount checks that a subscription's discount comes from an offer that was made to it.
func (in *inspection) promisedDiscount(s *resources.Subscription) {
	if s.OfferDiscount != nil {
		offer := unit.Get[*resources.CancellationOffer](in, s.OfferDiscount.OfferID)
		in.require(offer != nil && offer.SubscriptionID == s.ID && offer.Offer == resources.DiscountOffer, s, "has a discount that it was never offered")
	}
}
