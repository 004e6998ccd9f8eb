package change

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
	"rondo/store"
)

// SettingsIn returns the shop's settings with what a market has of its own.
func SettingsIn(c *Change, marketID string) *resources.Settings {
	return Settings(c).In(unit.Get[*resources.Market](c, marketID))
}

// MarketOfEmail returns the id of its subscription's market, else its order's, else its customer's only one, or "".
func MarketOfEmail(c *Change, e *resources.Email) string {
	if s := unit.Get[*resources.Subscription](c, e.SubscriptionID); s != nil {
		return s.MarketID
	}
	if o := unit.Get[*resources.Order](c, e.OrderID); o != nil {
		return o.MarketID
	}
	return OnlyMarketOf(c, e.CustomerID)
}

// OnlyMarketOf returns the id of the market that all of a customer's subscriptions are in, as far as the caller's limit goes.
// It is "" if they are in several, and with no subscription it is the one that they signed up in.
func OnlyMarketOf(c *Change, customerID string) string {
	customer := unit.Get[*resources.Customer](c, customerID)
	if customer == nil {
		return ""
	}
	theirs := store.And{store.Eq("customer_id", customerID), c.Who.Within(resources.Subscriptions)}
	// The unit must not hold records that have only some of their fields.
	found, err := c.Shop.DB.Store.Find(c.Context(), store.Query{Kind: resources.Subscriptions, Where: theirs, Only: []string{"id", "market_id"}})
	c.Fail(err)
	only := customer.HomeMarketID
	for i, s := range schema.Typed[*resources.Subscription](found) {
		if i > 0 && s.MarketID != only {
			return ""
		}
		only = s.MarketID
	}
	return only
}
