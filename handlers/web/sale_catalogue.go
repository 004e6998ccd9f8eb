package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/store"
)

// A list offers up to maxOffered products. A larger catalogue is searched, which shows up to maxFound.
const maxOffered, maxFound = 200, 20

// ware is a product as it can be had: on a plan, or at its price. Its value is "plan:ID" or "sku:ID".
type ware struct {
	option
	skuID string
	plan  *resources.Plan
}

// stall is what staff can pick from in a market.
type stall struct {
	wares []ware
	// Find is nil unless the catalogue is too large to list. found are then the wares that it has found.
	Find  *input
	found []ware
}

// stallOf has all of a small catalogue, or what a search finds in a large one, and always the products with some ids.
func (v *visit) stallOf(marketID string, skuIDs ...string) stall {
	if v.ReadOnly() {
		return stall{}
	}
	byName := []store.Order{{Field: "name"}}
	skus := schema.Typed[*resources.SKU](v.list(store.Query{Kind: resources.SKUs, Sort: byName, Limit: maxOffered + 1, Only: offeredFields}))
	if len(skus) <= maxOffered {
		return stall{wares: v.waresOf(marketID, skus)}
	}
	s := stall{Find: v.filter("find", "Find a product by its name or code", "search")}
	if text := v.param("find"); text != "" {
		s.found = v.waresOf(marketID, schema.Typed[*resources.SKU](v.list(store.Query{Kind: resources.SKUs, Where: productWords(text), Sort: byName, Limit: maxFound, Only: offeredFields})))
	}
	s.wares = slices.Clone(s.found)
	for _, w := range v.waresOf(marketID, all[*resources.SKU](v, store.Eq("id", skuIDs...))) {
		if wareAmong(s.wares, w.Value) == nil {
			s.wares = append(s.wares, w)
		}
	}
	return s
}

var offeredFields = []string{"id", "name", "code", "subscription_only", "disabled_at"}

func (v *visit) waresOf(marketID string, skus []*resources.SKU) (wares []ware) {
	market, ofThese := cmp.Or(get[*resources.Market](v, marketID), &resources.Market{}), store.Eq("sku_id", schema.IDsOf(skus)...)
	prices, plans := map[string]*resources.Price{}, map[string][]*resources.Plan{}
	for _, p := range all[*resources.Price](v, store.And{ofThese, store.Eq("price_list_id", market.PriceListID)}) {
		prices[p.SKUID] = p
	}
	inMarket := schema.Typed[*resources.Plan](v.list(store.Query{Kind: resources.Plans, Where: store.And{ofThese, store.Eq("market_id", marketID)}}))
	units := v.unitPrices(inMarket...)
	for _, p := range inMarket {
		plans[p.SKUID] = append(plans[p.SKUID], p)
	}
	for _, sku := range skus {
		if !sku.Enabled() {
			continue
		}
		price := prices[sku.ID]
		for _, p := range plans[sku.ID] {
			if p.Enabled() {
				wares = append(wares, ware{option{"plan:" + p.ID, planLabel(sku, p, cmp.Or(p.Unit, units[p.ID]))}, sku.ID, p})
			}
		}
		if price != nil && (!sku.SubscriptionOnly || plans[sku.ID] == nil) {
			wares = append(wares, ware{option{"sku:" + sku.ID, sku.Name + ", " + money.Format(price.Amount, price.CurrencyCode)}, sku.ID, nil})
		}
	}
	return wares
}

// planLabel returns "House roast, every month, $15.00 (Coffee club)".
func planLabel(sku *resources.SKU, p *resources.Plan, unit *int64) string {
	label := sku.Name + ", " + schedule.InWords(p.Frequency)
	switch {
	case p.Scale().Tiered():
		label += ", priced by quantity"
	case unit != nil:
		label += ", " + money.Format(*unit, p.CurrencyCode)
	}
	if p.Name != "" && p.Name != sku.Name {
		label += " (" + p.Name + ")"
	}
	return label
}

// waresAt keeps what can be added to a subscription of some frequency. A product with a plan at that one is always had on it.
func waresAt(wares []ware, frequency string) []ware {
	fits := func(w ware) bool { return w.plan != nil && schedule.Same(w.plan.Frequency, frequency) }
	return slices.DeleteFunc(slices.Clone(wares), func(w ware) bool {
		if w.plan != nil {
			return !fits(w)
		}
		return slices.ContainsFunc(wares, func(other ware) bool { return other.skuID == w.skuID && fits(other) })
	})
}

func wareAmong(wares []ware, value string) *ware {
	if i := slices.IndexFunc(wares, func(w ware) bool { return w.Value == value }); i >= 0 {
		return &wares[i]
	}
	return nil
}

// wareInput is a list of wares, whose first choice is none of them.
func wareInput(name, label, none string, wares []ware) *input {
	in := &input{Name: name, Label: label, Type: "select", Options: []option{{"", none}}}
	for _, w := range wares {
		in.Options = append(in.Options, w.option)
	}
	return in
}

// nameWare has the values of an item or a line name a ware. Saving them checks that it exists.
func nameWare(values map[*schema.Field]any, kind *schema.Kind, value string) *problem.Problem {
	switch what, id, _ := strings.Cut(value, ":"); {
	case id == "":
	case what == "plan":
		values[kind.Field("subscription_plan_id")] = id
		return nil
	case what == "sku":
		values[kind.Field("item_id")], values[kind.Field("subscription_plan_id")] = id, nil
		return nil
	}
	return problem.New(problem.Validation, "choose a product from the list")
}
