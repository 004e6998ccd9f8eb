package service

import (
	"context"
	"maps"

	"rondo/resources"
	"rondo/resources/analytics"
	"rondo/resources/problem"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/offers"
	"rondo/service/unit"
	"rondo/store"
)

// OpenOffer returns the offer that a subscription was made for a reason, if it can still be taken as it was shown. Otherwise it returns nil.
func (s *Service) OpenOffer(ctx context.Context, who access.Caller, subscriptionID, reason string) (*resources.CancellationOffer, error) {
	c := s.shop.Trial(ctx, who)
	if c.Reach(resources.Subscriptions, subscriptionID) == nil {
		return nil, c.Result(change.NotFound(resources.Subscriptions, subscriptionID))
	}
	for _, offer := range unit.All[*resources.CancellationOffer](c, "order_subscription_id", subscriptionID) {
		if offer.Reason != reason {
			continue
		}
		if err := offers.Check(c, offer); problem.Of(err) == nil {
			return offer, c.Result(err)
		}
	}
	return nil, c.Result(nil)
}

// OfferFates returns what had become of the subscriptions of some offers, by the ids of those.
func (s *Service) OfferFates(ctx context.Context, who access.Caller, made []*resources.CancellationOffer) (map[string]analytics.Fate, error) {
	if err := mayReadFigures(who); err != nil {
		return nil, err
	}
	var ids []string
	for _, offer := range made {
		ids = append(ids, offer.SubscriptionID)
	}
	subscriptions, err := s.db.Store.Find(ctx, store.Query{Kind: resources.Subscriptions, Where: store.And{store.Eq("id", ids...), who.Within(resources.Subscriptions)}, Only: analytics.SubscriptionFields})
	if err != nil {
		return nil, err
	}
	now, fates := s.shop.Look(ctx).Now, map[string]analytics.Fate{}
	for _, offer := range made {
		fates[offer.ID] = analytics.SettledFate(offer, now)
	}
	for _, batch := range batchesOf(subscriptions) {
		ledgers, err := readLedgers(ctx, s.db.Store, batch)
		if err != nil {
			return nil, err
		}
		for _, l := range ledgers {
			maps.Copy(fates, l.Fates(now))
		}
	}
	return fates, nil
}
