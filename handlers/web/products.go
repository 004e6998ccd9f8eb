package web

import (
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

const productsPath = "/admin/products"

func productsPage(v *visit) view {
	if len(v.outlets()) == 0 {
		return beforeSetup("Products", "/products")
	}
	page := shelf{Add: fact{Text: "Add a product", Href: productsPath + "/" + fresh}}
	page.Table = newTable("No products yet. Add your first, and you get a link where people can subscribe to it.", "Product", "Plans", "#Stock", "#Price")
	byName := store.Query{Where: nameOrCodeLike(v.param("q")), Sort: []store.Order{{Field: "name"}}}
	skus, pages := paged[*resources.SKU](v, "page", service.Listing{Query: byName}, v.fetch)
	ids := schema.IDsOf(skus)
	prices, stock, plans := partsOf[*resources.Price](v, ids), partsOf[*resources.StockItem](v, ids), partsOf[*resources.Plan](v, ids)
	for _, sku := range skus {
		page.Table.add(cell{Text: sku.Name, Note: sku.Code, Href: productsPath + "/" + sku.ID, Image: v.thumbnail(sku)},
			plansCell(sku, plans[sku.ID]), stockCell(sku, stock[sku.ID]), pricesCell(prices[sku.ID], len(plans[sku.ID]) > 0))
	}
	page.Table.Pager = pages
	if v.param("q") != "" {
		page.Table.Empty = "No product has that in its name or its code."
	}
	if v.param("q") != "" || len(skus) > 0 {
		page.Filters = []*input{v.filter("q", "Find by name or code", "search")}
	}
	return view{template: "shelf", Title: "Products", Section: "/products", Data: page}
}

// nameOrCodeLike selects the records with each of the first words in their name or their code.
func nameOrCodeLike(text string) store.Cond {
	const mostWords = 5
	words, where := strings.Fields(text), store.And{}
	for _, word := range words[:min(len(words), mostWords)] {
		anywhere := []string{"", word, ""}
		where = append(where, store.Or{store.Match{Field: "name", Parts: anywhere, Fold: true}, store.Match{Field: "code", Parts: anywhere, Fold: true}})
	}
	return where
}

// partsOf returns the prices, the stock or the plans of some SKUs, by SKU.
func partsOf[T schema.Record](v *visit, skuIDs []string) map[string][]T {
	kind, parts := schema.KindOf[T](), map[string][]T{}
	for _, part := range schema.Typed[T](v.list(store.Query{Kind: kind, Where: store.Eq("sku_id", skuIDs...)})) {
		id := kind.Field("sku_id").Text(part)
		parts[id] = append(parts[id], part)
	}
	return parts
}

func (v *visit) thumbnail(sku *resources.SKU) string {
	if sku.ImageURL == "" {
		return "/assets/product.svg"
	}
	return v.picture(sku.ImageURL)
}

func plansCell(sku *resources.SKU, plans []*resources.Plan) cell {
	const mostShown = 3
	var often []string
	for _, plan := range plans {
		if words := howOften(plan.Frequency); !slices.Contains(often, words) {
			often = append(often, words)
		}
	}
	if len(often) > mostShown {
		often = append(often[:mostShown-1], "and "+count(int64(len(often)-mostShown+1))+" more")
	}
	if len(often) == 0 {
		return cell{Note: "No plans"}
	}
	if sku.SubscriptionOnly {
		return cell{Lines: often, Note: "Subscription only"}
	}
	return cell{Lines: often}
}

func stockCell(sku *resources.SKU, stock []*resources.StockItem) cell {
	switch {
	case !sku.Enabled():
		return cell{Badge: disabledBadge(sku.Switch)}
	case len(stock) == 0:
		return cell{Note: "Not tracked"}
	case stock[0].Quantity == 0:
		return cell{Badge: badge{"Sold out", "bad"}}
	}
	return cell{Text: count(stock[0].Quantity)}
}

func pricesCell(prices []*resources.Price, hasPlans bool) cell {
	switch {
	case len(prices) > 0:
		return cell{Lines: pluck(prices, func(p *resources.Price) string { return money.Format(p.Amount, p.CurrencyCode) })}
	case hasPlans:
		return cell{Note: "By its plans"}
	}
	return cell{Badge: badge{"No price", "warn"}}
}
