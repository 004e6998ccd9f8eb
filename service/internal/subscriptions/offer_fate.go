package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/resources/analytics"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/unit"
)

// settleOffers writes on a subscription's offers whether it had stayed by their day, before an edit or its deletion can blur that.
// One that is deleted before an offer's day has left.
func settleOffers(c *change.Change, s *resources.Subscription, deleted bool) {
	for _, offer := range unit.All[*resources.CancellationOffer](c, "order_subscription_id", s.ID) {
		switch {
		case offer.Settled():
		case analytics.StayDay(offer).After(c.Now):
			offer.Left = deleted
		default:
			fate := storedFate(c, offer)
			offer.Stayed, offer.Left = fate == analytics.Stayed, fate == analytics.Left
		}
	}
}

// storedFate goes by the subscription as it is without this change.
func storedFate(c *change.Change, offer *resources.CancellationOffer) analytics.Fate {
	stored := c.Shop.Look(c.Context())
	defer func() { c.Fail(stored.Result(nil)) }()
	s := unit.Get[*resources.Subscription](stored, offer.SubscriptionID)
	if s == nil {
		return analytics.TooSoon
	}
	book := ledger.Read(stored, s)
	l := analytics.Ledger{
		Subscription: s, ItemIDs: schema.IDsOf(items.Of(stored, s)), Editions: book.Editions(), Lines: book.Lines,
		Runs:   unit.All[*resources.Run](stored, "order_subscription_id", s.ID),
		Offers: []*resources.CancellationOffer{offer}, Orders: map[string]*resources.Order{},
	}
	slices.SortFunc(l.Runs, func(a, b *resources.Run) int { return int(a.Cycle - b.Cycle) })
	for _, o := range book.Orders {
		l.Orders[o.ID] = o
	}
	return l.Fates(c.Now)[offer.ID]
}
