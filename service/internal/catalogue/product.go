package catalogue

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"rondo/resources"
	"rondo/resources/picture"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// ProductParts is what changes of a product, besides its SKU's own fields.
type ProductParts struct {
	// Prices go by the ids of their lists. A nil one is taken away.
	Prices map[string]*int64
	// Stock is nil to leave it alone.
	Stock *Recount
	// Frequency, if set, makes a plan in each market where the product has a price.
	Frequency string
	// Picture, if set, replaces the product's, and is served under Origin.
	Picture *picture.Picture
	Origin  string
}

// Recount is a new count of stock, and the one that its maker saw. Nil is not tracked.
type Recount struct{ Seen, Counted *int64 }

// SaveProduct saves a SKU with its parts. A new one without a code gets one from its name.
func SaveProduct(c *change.Change, edit change.Edit, parts ProductParts) (*resources.SKU, error) {
	if edit.Creates() && !edit.Gives("code") {
		name, _ := edit.Values[resources.SKUs.Field("name")].(string)
		edit.Values = maps.Clone(edit.Values)
		edit.Values[resources.SKUs.Field("code")] = freeCode(c, resources.CodeOf(name))
	}
	sku, err := change.Save(c, edit, func(c *change.Change, sku *resources.SKU, edit change.Edit) error {
		if parts.Picture != nil {
			showImage(c, sku, *parts.Picture, parts.Origin)
		}
		return SaveSKU(c, sku, edit)
	})
	if err != nil {
		return nil, err
	}
	for _, listID := range slices.Sorted(maps.Keys(parts.Prices)) {
		if err := setPrice(c, sku, listID, parts.Prices[listID]); err != nil {
			return nil, err
		}
	}
	if err := recount(c, sku, parts.Stock); err != nil {
		return nil, err
	}
	return sku, addFirstPlans(c, sku, parts.Frequency)
}

// freeCode numbers a code that is taken.
func freeCode(c *change.Change, code string) string {
	taken := map[string]bool{}
	for _, sku := range unit.Where[*resources.SKU](c, store.Match{Field: "code", Parts: []string{code, ""}}) {
		taken[sku.Code] = true
	}
	free := code
	for n := 2; taken[free]; n++ {
		free = code + "-" + strconv.Itoa(n)
	}
	return free
}

func setPrice(c *change.Change, sku *resources.SKU, listID string, amount *int64) error {
	prices := unit.All[*resources.Price](c, "sku_id", sku.ID)
	i := slices.IndexFunc(prices, func(p *resources.Price) bool { return p.PriceListID == listID })
	var err error
	switch {
	case amount != nil && i >= 0:
		_, err = change.Save(c, change.NewEdit(resources.Prices, prices[i].ID, change.Fields{"amount_cents": *amount}), SavePrice)
	case amount != nil:
		_, err = change.Save(c, change.NewEdit(resources.Prices, "", change.Fields{"amount_cents": *amount, "sku_id": sku.ID, "price_list_id": listID}), SavePrice)
	case i >= 0 && !prices[i].Converted:
		c.Delete(prices[i])
		err = cmp.Or(DeletePrice(c, prices[i]), change.Detach(c, prices[i]))
	}
	return err
}

// recount moves the stock by as much as the count has moved, so that what was sold in between stays sold.
func recount(c *change.Change, sku *resources.SKU, count *Recount) error {
	stock := unit.First[*resources.StockItem](c, "sku_id", sku.ID)
	switch {
	case count == nil || count.Counted == nil && stock == nil:
		return nil
	case count.Counted == nil:
		c.Delete(stock)
		return change.Detach(c, stock)
	case stock == nil:
		_, err := change.Save(c, change.NewEdit(resources.StockItems, "", change.Fields{"quantity": *count.Counted, "sku_id": sku.ID}), SaveStockItem)
		return err
	}
	if refusal := resources.StockItems.Field("quantity").Check(*count.Counted); refusal != nil {
		return refusal
	}
	seen := stock.Quantity
	if count.Seen != nil {
		seen = *count.Seen
	}
	c.Increment(stock, "quantity", max(*count.Counted-seen, -stock.Quantity))
	return nil
}

func addFirstPlans(c *change.Change, sku *resources.SKU, frequency string) error {
	if frequency == "" {
		return nil
	}
	markets := slices.DeleteFunc(unit.Every[*resources.Market](c), func(m *resources.Market) bool { return PriceOf(c, sku.ID, m.ID) == nil })
	if len(markets) == 0 {
		return problem.Invalid("frequency", "needs a price in a market to go with it")
	}
	for _, market := range markets {
		plan := change.NewEdit(resources.Plans, "", change.Fields{"sku_id": sku.ID, "market_id": market.ID, "frequency": frequency})
		if _, err := change.Save(c, plan, SavePlan); err != nil {
			return err
		}
	}
	return nil
}
