package outlook

import (
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// A subscription is followed for at least nearest orders, and never for more than farthest.
const nearest, farthest = 12, 1200

// horizon is how far a subscription has to be followed until nothing that is known now changes its amount again.
type horizon struct {
	orders int64
	until  time.Time
}

func horizonOf(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem) (h horizon) {
	count := func(n *int64) {
		if n != nil {
			h.orders = max(h.orders, *n)
		}
	}
	await := func(times ...time.Time) {
		for _, t := range times {
			if t.After(h.until) {
				h.until = t
			}
		}
	}
	count(s.RunsRemaining)
	await(s.EndsAt())
	for _, d := range append(unit.All[*resources.Discount](c, "applies", resources.ByItself), unit.All[*resources.Discount](c, "id", s.DiscountIDs...)...) {
		count(d.From)
		count(d.To)
		await(d.StartsAt, d.ExpiresAt)
	}
	for _, item := range own {
		var chain int64
		for terms := item.Terms; terms != nil; terms = terms.Next {
			chain += terms.Length
		}
		count(&chain)
		count(item.RunsRemaining)
	}
	return h
}

// reached reports whether some orders go far enough. They do once the credit is spent, and a few of them lie past the horizon.
func (h horizon) reached(charges []resources.Charge) bool {
	past := len(charges) - nearest
	return len(charges) >= farthest || past >= 0 && int64(past) >= h.orders && charges[past].At.After(h.until) && !charges[past].Credited
}
