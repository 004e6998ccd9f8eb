package access

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// markets builds the conditions that select what belongs to some markets.
type markets resources.MarketLimit

func (m markets) reach(kind *schema.Kind) store.Cond {
	switch s := shares[kind]; {
	case s.ops == 0:
		return store.Or{}
	case s.reach == nil:
		return nil
	default:
		return s.reach(m)
	}
}

// pointsAt selects the records whose field is the id of one that matches.
func pointsAt(field string, kind *schema.Kind, where store.Cond) store.Related {
	return store.Related{Field: field, Kind: kind, Foreign: "id", Where: where}
}

// namedBy selects the records whose id is in a field of one that matches.
func namedBy(kind *schema.Kind, field string, where store.Cond) store.Related {
	return store.Related{Field: "id", Kind: kind, Foreign: field, Where: where}
}

func not(r store.Related) store.Related {
	r.Not = true
	return r
}

func (m markets) in(field string) store.In { return store.Eq(field, resources.MarketLimit(m).IDs()...) }

func (m markets) outside(field string) store.In {
	others := m.in(field)
	others.Not = true
	return others
}

func (m markets) themselves() store.Cond { return m.in("id") }

func (m markets) own() store.Cond { return m.in("market_id") }

// offered is their own, and what is for every market.
func (m markets) offered() store.Cond { return store.Or{store.Null{Field: "market_id"}, m.own()} }

// made is what was asked for under the same limit.
func (m markets) made() store.Cond { return store.Eq("markets", string(m)) }

func (m markets) ofOrder(field string) store.Cond { return pointsAt(field, resources.Orders, m.own()) }

func (m markets) ofSubscription(field string) store.Cond {
	return pointsAt(field, resources.Subscriptions, m.own())
}

// models are the markets' own, and those that their subscriptions have kept.
func (m markets) models() store.Cond {
	return store.Or{namedBy(resources.Markets, "subscription_model_id", m.themselves()), namedBy(resources.Subscriptions, "subscription_model_id", m.own())}
}

func (m markets) priceLists() store.Cond {
	return namedBy(resources.Markets, "price_list_id", m.themselves())
}

func (m markets) unsharedPriceLists() store.Cond {
	return store.And{not(namedBy(resources.Markets, "price_list_id", m.outside("id"))), not(m.followedElsewhere())}
}

// followedElsewhere selects the price lists that are the base of one which another market may have, or may follow in turn.
func (m markets) followedElsewhere() store.Related {
	beyond := store.Or{namedBy(resources.Markets, "price_list_id", m.outside("id")), namedBy(resources.PriceLists, "base_price_list_id", nil)}
	return namedBy(resources.PriceLists, "base_price_list_id", beyond)
}

// unfollowed selects the markets whose plans set no price in another.
func (m markets) unfollowed() store.Cond {
	return pointsAt("price_list_id", resources.PriceLists, not(m.followedElsewhere()))
}

func (m markets) unfollowedPlans() store.Cond {
	return pointsAt("market_id", resources.Markets, m.unfollowed())
}

func (m markets) prices() store.Cond {
	return pointsAt("price_list_id", resources.PriceLists, m.priceLists())
}

func (m markets) unsharedPrices() store.Cond {
	return pointsAt("price_list_id", resources.PriceLists, m.unsharedPriceLists())
}

func (m markets) attachments() store.Cond {
	return store.Or{m.ofSubscription("attachable_id"), m.ofOrder("attachable_id"), pointsAt("attachable_id", resources.Customers, m.ownCustomers())}
}

func (m markets) emails() store.Cond {
	aboutNeither := store.And{store.Null{Field: "order_subscription_id"}, store.Null{Field: "order_id"}, m.ofOwnCustomer()}
	return store.Or{m.ofSubscription("order_subscription_id"), m.ofOrder("order_id"), aboutNeither}
}

// events go with the record that they tell of, while that is there.
func (m markets) events() store.Cond {
	var either store.Or
	for _, kind := range resources.Catalog {
		if resources.HasEvents(kind) && shares[kind].ops != 0 {
			either = append(either, store.And{store.Eq("resource_type", kind.Type), pointsAt("resource_id", kind, m.reach(kind))})
		}
	}
	return either
}
