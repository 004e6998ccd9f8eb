package web

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schedule"
	"rondo/store"
)

type productView struct {
	Form, Switch, Remove *form
	Picture              string
	// Plans is nil for a product that is still to be made.
	Plans    *table
	AddPlans []fact
	Links    []signupLink
}

const deleteProductWarning = "Its prices, stock, plans, picture and discounts go with it, and its signup link stops working. " +
	"Every subscription that has it stops at its next renewal, so change or cancel those first. Past orders stay. This cannot be undone."

const disableProductWarning = "Nobody can order it, and it counts as out of stock. Renewals that have it stop, wait or are skipped, as your subscription terms say."

func productPage(v *visit) view {
	sku, found := recordOf[*resources.SKU](v)
	if !found {
		return v.missing("product")
	}
	markets := v.outlets()
	if sku.ID == "" && len(markets) == 0 {
		return beforeSetup("New product", "/products")
	}
	page := productView{Form: v.productForm(sku), Picture: v.picture(sku.ImageURL)}
	if sku.ID != "" {
		page.Remove = v.remover("Delete", deleteProductWarning, sku).dialog("Delete "+sku.Name+"?", "Delete the product").says(sku.Name + " is deleted.").leadsTo(productsPath)
		page.Switch = v.flipper(sku, sku.Switch, sku.Name, disableProductWarning)
		page.Plans, page.Links = v.plansTable(sku, markets), v.signupLinks(sku)
		for _, m := range markets {
			add := fact{Text: "Add a plan", Href: plansPath + fresh + "?sku=" + sku.ID + "&market=" + m.ID}
			if markets.several() {
				add.Text += " in " + m.Name
			}
			page.AddPlans = append(page.AddPlans, add)
		}
	}
	return view{template: "product", Title: cmp.Or(sku.Name, "New product"), Section: "/products", Data: page}
}

func (v *visit) plansTable(sku *resources.SKU, markets outlets) *table {
	t := newTable("No plans yet. A plan says how often the product is delivered, and at what price.", "Plan", "Price", "#Change")
	plans := all[*resources.Plan](v, store.Eq("sku_id", sku.ID))
	today, err := v.site.Service.PlanTerms(v.Context(), plans)
	v.fail(err)
	for _, p := range plans {
		name := cell{Text: cmp.Or(p.Name, howOften(p.Frequency)), Href: plansPath + p.ID, Badge: disabledBadge(p.Switch)}
		name.Note = markets.where(resources.Offer{MarketID: p.MarketID})
		shown := *p
		if terms := today[p.ID]; terms != nil {
			shown.Unit, shown.Adjustment, shown.PerUser = &terms.Unit, terms.Adjustment, terms.PerUser
		}
		price := planPrice(p, shown.Unit)
		price.Note = planExtras(&shown)
		t.add(name, price, cell{Forms: []*form{v.flipper(p, p.Switch, name.Text, disablePlanWarning), v.namedRemover(name.Text, deletePlanWarning, p)}})
	}
	return v.withoutControls(t)
}

// unitPrices returns what one unit of each plan costs, by its id.
func (v *visit) unitPrices(plans ...*resources.Plan) map[string]*int64 {
	found, err := v.site.Service.UnitPrices(v.Context(), plans)
	v.fail(err)
	units := map[string]*int64{}
	for id, cents := range found {
		units[id] = &cents
	}
	return units
}

func planPrice(p *resources.Plan, unit *int64) cell {
	switch {
	case p.Scale().Tiered():
		return cell{Lines: []string{"By quantity, " + schedule.InWords(p.Frequency)}}
	case unit == nil:
		return cell{Badge: badge{"No price", "warn"}}
	case p.Perpetual:
		return cell{Lines: []string{money.Format(*unit, p.CurrencyCode) + " once"}}
	}
	return cell{Lines: []string{money.Format(*unit, p.CurrencyCode) + " " + schedule.InWords(p.Frequency)}}
}
