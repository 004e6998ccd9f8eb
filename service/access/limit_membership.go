package access

import (
	"rondo/resources"
	"rondo/store"
)

// A customer has one membership of a group, whichever markets they pay for it in. Each market that they subscribe in
// and whose plans give the group can read it. Only a caller with all the markets that they pay for it in can change it.

func subscribes(where store.Cond) store.Related {
	return store.Related{Field: "customer_id", Kind: resources.Subscriptions, Foreign: "customer_id", Where: where}
}

func (m markets) memberships() store.Cond {
	either := store.Or{m.ofSubscription("order_subscription_id")}
	for _, id := range resources.MarketLimit(m).IDs() {
		there := store.Eq("market_id", id)
		either = append(either, store.And{subscribes(there), store.Related{Field: "group", Kind: resources.Plans, Foreign: "membership_group", Where: there}})
	}
	return either
}

func (m markets) unsharedMemberships(group string) store.Cond {
	elsewhere := m.outside("market_id")
	live := store.Eq("status", string(resources.Active), string(resources.Inactive))
	givesIt := namedBy(resources.SubscriptionItems, "order_subscription_id", pointsAt("subscription_plan_id", resources.Plans, store.Eq("membership_group", group)))
	return store.And{not(pointsAt("order_subscription_id", resources.Subscriptions, elsewhere)), not(subscribes(store.And{elsewhere, live, givesIt}))}
}
