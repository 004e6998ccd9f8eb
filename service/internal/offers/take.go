package offers

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

const acceptField = "_accept"

// take follows _accept. A repeat of it does nothing.
func take(c *change.Change, offer *resources.CancellationOffer, _ change.Edit) error {
	if !offer.AskAccept || offer.Taken() {
		return nil
	}
	if err := Check(c, offer); err != nil {
		return unlessTakenMeanwhile(c, offer, err)
	}
	s := unit.Get[*resources.Subscription](c, offer.SubscriptionID)
	c.Touch(s)
	offer.AcceptedAt = c.Now
	c.Emit(s, "accept_offer").Because(offer.InWords())
	return apply(c, s, offer)
}

// unlessTakenMeanwhile drops a refusal whose cause is that another request has just taken the offer. The commit then conflicts, and runs again as a repeat.
func unlessTakenMeanwhile(c *change.Change, offer *resources.CancellationOffer, refusal error) error {
	if latest := unit.Get[*resources.CancellationOffer](c.Shop.Look(c.Context()), offer.ID); latest == nil || !latest.Taken() {
		return refusal
	}
	c.Touch(offer)
	return nil
}

// Check says why an offer cannot be taken as it was shown.
func Check(c *change.Change, offer *resources.CancellationOffer) error {
	if !offer.Open(c.Now) {
		return problem.Invalid(acceptField, "the offer is no longer open")
	}
	s, today := unit.Get[*resources.Subscription](c, offer.SubscriptionID), *offer
	if s == nil || c.Result(fit(c, s, &today)) != nil {
		return c.Result(problem.Invalid(acceptField, "the offer no longer applies to the subscription"))
	}
	zone := s.Location(catalogue.ModelOf(c, s))
	sameDay := today.NextRunAt.In(zone).Format(time.DateOnly) == offer.NextRunAt.In(zone).Format(time.DateOnly)
	sameTotal := today.NextTotal == offer.NextTotal || offer.MayChange
	sameLimit := today.Basis == offer.Basis && today.PaidOrderID == offer.PaidOrderID && (offer.Most == nil || *today.Most == *offer.Most)
	if !sameDay || !sameTotal || !sameLimit || today.ItemID != offer.ItemID {
		return problem.Invalid(acceptField, "the next order has changed since the offer was shown; ask for the offer again")
	}
	return nil
}

// apply does what an offer says, as the subscription's customer, whoever has passed their answer on.
func apply(c *change.Change, s *resources.Subscription, offer *resources.CancellationOffer) error {
	defer func(who access.Caller) { c.Who = who }(c.Who)
	c.Who = access.Caller{Role: schema.Customer, CustomerID: s.CustomerID, MarketID: s.MarketID}
	switch offer.Offer {
	case resources.SkipOffer:
		return edit(c, s, change.Fields{"_skip": true}, subscriptions.Save)
	case resources.PauseOffer:
		return edit(c, s, change.Fields{"_pause_for": offer.PauseFor}, subscriptions.Save)
	case resources.FrequencyOffer:
		return edit(c, s, change.Fields{"frequency": offer.Frequency}, subscriptions.Save)
	case resources.SwapOffer:
		item := &resources.SubscriptionItem{Base: schema.Base{ID: offer.ItemID}}
		return edit(c, item, change.Fields{"sku_code": offer.SKUCode}, subscriptions.SaveItem)
	}
	s.OfferDiscount = offer.Discount()
	return nil
}

// edit is what a customer's PATCH of a record comes to.
func edit[R schema.Record](c *change.Change, record R, values change.Fields, rules func(*change.Change, R, change.Edit) error) error {
	saved, err := change.Save(c, change.NewEdit(record.Kind(), record.Head().ID, values), rules)
	if err != nil {
		return err
	}
	return subscriptions.Guard(c, saved)
}
