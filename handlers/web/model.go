package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/store"
)

type termsView struct {
	Markets, Models, Plans *table
	NewPlan                []fact
}

func termsPage(v *visit) view {
	page := termsView{
		Markets: newTable("No markets yet. Make one through the API, as the quick start shows.", "Market", "Subscription model", "Page for adding a card", "#Change"),
		Models:  newTable("No models yet. A model holds a market's terms: the frequencies on offer, retries, and what customers may do.", "Model", "Frequencies", "Strategy"),
		Plans:   newTable("No plans yet. A plan gives a product its own price, trial or length at one frequency.", "Plan", "SKU", "Frequency", "#Unit price"),
	}
	models, markets := all[*resources.SubscriptionModel](v, nil), all[*resources.Market](v, nil)
	for _, m := range models {
		page.Models.add(cell{Text: m.Name, Href: "/admin/settings/models/" + m.ID}, cell{Text: strings.Join(m.Frequencies, ", ")}, cell{Text: labelOf(string(m.Strategy))})
	}
	for _, m := range markets {
		edit := v.editor("market", m.Name, m).ask("name").choose("subscription_model_id", named(models, "name")).ask("payment_update_url")
		page.Markets.add(cell{Text: m.Name, Note: m.Code}, cell{Text: labelAmong(named(models, "name"), m.SubscriptionModelID)}, cell{Text: m.PaymentUpdateURL}, cell{Forms: []*form{edit}})
		page.NewPlan = append(page.NewPlan, fact{Text: m.Name, Href: "/admin/settings/plans/new?market=" + m.ID})
	}
	if v.ReadOnly() {
		page.Markets.Headings = page.Markets.Headings[:3]
	}
	plans, pages := newest[*resources.Plan](v, "plans", nil)
	for _, p := range plans {
		price := "The catalogue's"
		if p.Unit != nil {
			price = money.Format(*p.Unit, p.CurrencyCode)
		} else if p.Scale().Tiered() {
			price = "By tiers"
		}
		page.Plans.add(cell{Text: cmp.Or(p.Name, p.SKUCode), Href: "/admin/settings/plans/" + p.ID, Note: labelAmong(named(markets, "name"), p.MarketID)},
			cell{Text: p.SKUCode}, cell{Text: howOften(p.Frequency)}, cell{Text: price})
	}
	page.Plans.Pager = pages
	return view{template: "terms", Title: "Subscription terms", Section: "/settings", Data: page}
}

func modelPage(v *visit) view {
	m := schema.New[*resources.SubscriptionModel]()
	if v.id() != fresh {
		if m = get[*resources.SubscriptionModel](v, v.id()); m == nil {
			return v.missing("subscription model")
		}
	}
	return v.recordPage(v.form("model", cmp.Or(m.Name, "New subscription model"), m).
		under("Subscribing").ask("name", "strategy", "frequencies", "subscribe_on_place", "auto_activate", "auto_cancel").
		under("Renewing").ask("renewal_alert_period", "price_policy", "resume_policy", "out_of_stock", "automatic_runs", "group_same_day", "shipping_fallback").
		under("Failed payments").ask("retry_delays_hours", "after_last_retry").
		under("Calendar").ask("time_zone").choose("run_weekdays", optionsOf(schedule.Weekdays, capital)).ask("run_month_days", "run_months", "blackout_dates", "shift_anchor_on_blackout").
		under("Portal").choose("customer_actions", optionsOf(schema.New[*resources.SubscriptionModel]().CustomerActions, labelOf)).
		under("Hooks").ask("before_run_url", "before_subscribe_url", "before_run_failure", "max_hook_concurrency"),
		"A model that live subscriptions use cannot be deleted.")
}

func planPage(v *visit) view {
	p := get[*resources.Plan](v, v.id())
	if market := get[*resources.Market](v, v.param("market")); v.id() == fresh && market != nil {
		p = schema.New[*resources.Plan]()
		p.MarketID, p.CurrencyCode = market.ID, cmp.Or(get[*resources.PriceList](v, market.PriceListID), &resources.PriceList{}).CurrencyCode
	}
	if p == nil {
		return v.missing("plan")
	}
	others := planOptions(slices.DeleteFunc(all[*resources.Plan](v, store.Eq("market_id", p.MarketID)), func(other *resources.Plan) bool { return other.ID == p.ID }))
	f := v.form("plan", cmp.Or(p.Name, p.SKUCode, "New plan"), p).set("market_id", p.MarketID).about("Subscribers keep the terms that they signed up to.").
		under("Offer").ask("name", "sku_code", "frequency", "unit_amount_cents", "initial_adjustment_cents", "first_run_after", "length").choose("next_plan_id", others).ask("block_duplicates", "once_per_customer")
	if len(others) > 0 {
		f.choose("add_on_plans_id", others)
	}
	f.under("Pricing by quantity").ask("pricing_model", "free_quantity", "tiers", "metered").under("Membership and questions").ask("membership_group", "perpetual", "fields")
	return v.recordPage(f, "Its subscribers keep their terms.")
}
