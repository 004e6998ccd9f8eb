package catalogue

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveSKU passes a new code on, deletes a picture that the SKU no longer shows, and enables or disables it if the request asks.
func SaveSKU(c *change.Change, sku *resources.SKU, edit change.Edit) error {
	dropOldImages(c, sku)
	if !edit.Creates() && c.Changed(sku, "code") {
		passCodeOn(c, sku)
	}
	return sku.Flip(c.Now)
}

// passCodeOn gives a SKU's new code to its prices, stock, plans and swap offers.
func passCodeOn(c *change.Change, sku *resources.SKU) {
	for _, price := range unit.All[*resources.Price](c, "sku_id", sku.ID) {
		price.SKUCode = sku.Code
	}
	for _, stock := range unit.All[*resources.StockItem](c, "sku_id", sku.ID) {
		stock.SKUCode = sku.Code
	}
	for _, plan := range unit.All[*resources.Plan](c, "sku_id", sku.ID) {
		plan.SKUCode = sku.Code
	}
	was, _ := c.Before(sku, "code").(string)
	for _, model := range unit.Every[*resources.SubscriptionModel](c) {
		model.FollowCode(was, sku.Code)
	}
}

// SavePrice gives a price its list's currency and its SKU, and has the lists below follow it.
func SavePrice(c *change.Change, price *resources.Price, edit change.Edit) error {
	if list := unit.Get[*resources.PriceList](c, price.PriceListID); list != nil {
		price.CurrencyCode = list.CurrencyCode
		if edit.Creates() {
			c.Touch(list) // Whoever is making it a base does not know of this price yet.
		}
	}
	if err := requireSKU(c, price, edit, &price.SKUID, &price.SKUCode); err != nil {
		return err
	}
	passOnPrice(c, price, edit)
	return nil
}

// PriceOf returns what a SKU costs in a market today, or nil if it is not on sale there.
func PriceOf(c *change.Change, skuID, marketID string) *resources.Price {
	list := PriceListOf(c, marketID)
	for _, price := range unit.All[*resources.Price](c, "sku_id", skuID) {
		if price.PriceListID == list.ID {
			return price
		}
	}
	return nil
}

// requireSKU fills in whichever of a SKU's id and code the edit left out.
func requireSKU(c *change.Change, record schema.Record, edit change.Edit, id, code *string) error {
	if !edit.Creates() && !c.Changed(record, "sku_id", "sku_code") {
		return nil
	}
	sku, err := namedSKU(c, *id, *code, edit.Gives("sku_id"), edit.Gives("sku_code"))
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
func namedSKU(c *change.Change, id, code string, byID, byCode bool) (*resources.SKU, error) {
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
