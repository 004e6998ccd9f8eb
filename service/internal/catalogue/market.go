// Package catalogue owns what a shop offers: markets and their models, SKUs,
// prices, stock, shipping methods, plans, discounts and tags. It says what some goods
// are and what they cost today, and changes no order or subscription of its own accord.
package catalogue

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveMarket keeps a market to one currency.
func SaveMarket(c *change.Change, m *resources.Market, edit change.Edit) error {
	currency := PriceListOf(c, m.ID).CurrencyCode
	if oldID, ok := c.Before(m, "price_list_id").(string); ok {
		if old := unit.Get[*resources.PriceList](c, oldID); old != nil && old.CurrencyCode != currency {
			return problem.Invalid("price_list", "must be in the market's currency, %s; make a new market for %s", old.CurrencyCode, currency)
		}
	}
	method := unit.Get[*resources.ShippingMethod](c, m.DefaultShippingMethodID)
	if edit.Gives("default_shipping_method_id") && method != nil && !method.OpenTo(m.ID, currency) {
		return problem.Invalid("default_shipping_method", "is for another market or currency")
	}
	return nil
}

// PriceListOf returns a market's price list, or an empty one if the market is gone.
func PriceListOf(c *change.Change, marketID string) *resources.PriceList {
	if market := unit.Get[*resources.Market](c, marketID); market != nil {
		if list := unit.Get[*resources.PriceList](c, market.PriceListID); list != nil {
			return list
		}
	}
	return &resources.PriceList{}
}

// MarketModel returns the subscription model that a market has today, or nil.
func MarketModel(c *change.Change, marketID string) *resources.SubscriptionModel {
	if market := unit.Get[*resources.Market](c, marketID); market != nil {
		return unit.Get[*resources.SubscriptionModel](c, market.SubscriptionModelID)
	}
	return nil
}

var defaultModel = schema.New[*resources.SubscriptionModel]()

// ModelOf returns the model that a subscription runs under, or the defaults if it has none.
func ModelOf(c *change.Change, s *resources.Subscription) *resources.SubscriptionModel {
	if model := unit.Get[*resources.SubscriptionModel](c, s.ModelID); model != nil {
		return model
	}
	return defaultModel
}

// TakeMarketCurrency gives a method or a discount the currency of its market, if it has one.
func TakeMarketCurrency(c *change.Change, offer *resources.Offer) error {
	currency := PriceListOf(c, offer.MarketID).CurrencyCode
	if currency == "" {
		return nil
	}
	if offer.CurrencyCode != "" && offer.CurrencyCode != currency {
		return problem.Invalid("currency_code", "must be the market's currency, %s", currency)
	}
	offer.CurrencyCode = currency
	return nil
}
