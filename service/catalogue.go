package service

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// priceListOf returns a market's price list, or an empty one if the market is gone.
func (c *change) priceListOf(marketID string) *resources.PriceList {
	if market := unit.Get[*resources.Market](c, marketID); market != nil {
		if list := unit.Get[*resources.PriceList](c, market.PriceListID); list != nil {
			return list
		}
	}
	return &resources.PriceList{}
}

// priceOf returns what a SKU costs in a market today, or nil if it is not on sale there.
func (c *change) priceOf(skuID, marketID string) *resources.Price {
	list := c.priceListOf(marketID)
	for _, price := range unit.All[*resources.Price](c, "sku_id", skuID) {
		if price.PriceListID == list.ID {
			return price
		}
	}
	return nil
}

func (c *change) paymentMethodsOf(marketID string) []*resources.PaymentMethod {
	currency := c.priceListOf(marketID).CurrencyCode
	return slices.DeleteFunc(unit.Every[*resources.PaymentMethod](c), func(m *resources.PaymentMethod) bool { return !m.OpenTo(marketID, currency) })
}

// modelOf returns a market's subscription model, or nil.
func (c *change) modelOf(marketID string) *resources.SubscriptionModel {
	if market := unit.Get[*resources.Market](c, marketID); market != nil {
		return unit.Get[*resources.SubscriptionModel](c, market.SubscriptionModelID)
	}
	return nil
}

func (c *change) saveMarket(m *resources.Market, edit Edit) error {
	currency := c.priceListOf(m.ID).CurrencyCode
	if oldID, ok := c.Before(m, "price_list_id").(string); ok {
		if old := unit.Get[*resources.PriceList](c, oldID); old != nil && old.CurrencyCode != currency {
			return problem.Invalid("price_list", "must be in the market's currency, %s; make a new market for %s", old.CurrencyCode, currency)
		}
	}
	method := unit.Get[*resources.ShippingMethod](c, m.DefaultShippingMethodID)
	if edit.gives("default_shipping_method_id") && method != nil && !method.OpenTo(m.ID, currency) {
		return problem.Invalid("default_shipping_method", "is for another market or currency")
	}
	return nil
}

func (c *change) saveSKU(sku *resources.SKU, edit Edit) error {
	if !edit.Creates() && c.Changed(sku, "code") {
		for _, price := range unit.All[*resources.Price](c, "sku_id", sku.ID) {
			price.SKUCode = sku.Code
		}
		for _, stock := range unit.All[*resources.StockItem](c, "sku_id", sku.ID) {
			stock.SKUCode = sku.Code
		}
		for _, plan := range unit.All[*resources.Plan](c, "sku_id", sku.ID) {
			plan.SKUCode = sku.Code
		}
	}
	return nil
}

func (c *change) savePrice(price *resources.Price, edit Edit) error {
	if list := unit.Get[*resources.PriceList](c, price.PriceListID); list != nil {
		price.CurrencyCode = list.CurrencyCode
	}
	return c.requireSKU(price, edit, &price.SKUID, &price.SKUCode)
}

// requireSKU fills in whichever of a SKU's id and code the edit left out.
func (c *change) requireSKU(record schema.Record, edit Edit, id, code *string) error {
	if !edit.Creates() && !c.Changed(record, "sku_id", "sku_code") {
		return nil
	}
	sku, err := c.namedSKU(*id, *code, edit.gives("sku_id"), edit.gives("sku_code"))
	if err != nil {
		return err
	}
	if sku == nil {
		return problem.Invalid("sku_code", "no SKU has the code %q", *code)
	}
	*id, *code = sku.ID, sku.Code
	return nil
}

// namedSKU returns the SKU that an edit names by relationship or by code. It is nil for an unknown code.
func (c *change) namedSKU(id, code string, byID, byCode bool) (*resources.SKU, error) {
	if !byID && !byCode {
		return nil, problem.Invalid("sku_code", "can't be blank, unless a relationship names the SKU")
	}
	if !byID {
		return unit.First[*resources.SKU](c, "code", code), nil
	}
	sku := unit.Get[*resources.SKU](c, id)
	if sku != nil && byCode && sku.Code != code {
		return nil, problem.Invalid("sku_code", "is %q, but the relationship names the SKU %q", code, sku.Code)
	}
	return sku, nil
}

func (c *change) saveShippingMethod(method *resources.ShippingMethod) error {
	if err := c.settleOffer(&method.Offer); err != nil {
		return err
	}
	return method.Flip(c.Now)
}

// settleOffer gives a method the currency of its market.
func (c *change) settleOffer(offer *resources.Offer) error {
	currency := c.priceListOf(offer.MarketID).CurrencyCode
	switch {
	case currency == "":
	case offer.CurrencyCode != "" && offer.CurrencyCode != currency:
		return problem.Invalid("currency_code", "must be the market's currency, %s", currency)
	default:
		offer.CurrencyCode = currency
	}
	return nil
}
