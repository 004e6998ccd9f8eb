package web

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/store"
)

func planOptions(plans []*resources.Plan) []option {
	options := make([]option, len(plans))
	for i, p := range plans {
		options[i] = option{p.ID, cmp.Or(p.Name, p.SKUCode) + " (" + p.SKUCode + ", " + schedule.InWords(p.Frequency) + ")"}
	}
	return options
}

// items returns a subscription's items with their controls, and the form that adds one.
func (v *visit) items(s *resources.Subscription) (*table, *form) {
	plans := planOptions(all[*resources.Plan](v, store.Eq("market_id", s.MarketID)))
	t := newTable("It has no items yet.", "Item", "#Quantity", "#Unit price", "#Total", "#Change")
	for _, item := range all[*resources.SubscriptionItem](v, store.Eq("order_subscription_id", s.ID)) {
		name, note := cmp.Or(item.Name, item.SKUCode), item.SKUCode
		controls := []*form{
			v.editor("item", name, item).ask("quantity", "unit_amount_cents").choose("subscription_plan_id", plans).ask("_prorate", "sku_code", "name", "runs_remaining", "metadata"),
			v.remover("Remove", name+" will not be in later orders.", item).of(name).says("Removed."),
		}
		if item.RunsRemaining != nil {
			note += ", " + counted(*item.RunsRemaining, "run") + " left"
		}
		if item.Plan().Metered {
			note += ", " + count(item.Usage) + " used and not yet billed"
			controls[0].ask("unbilled_usage")
			controls = append(controls, v.form("usage"+item.ID, "Add usage", schema.New[*resources.UsageRecord]()).of(name).set("order_subscription_item_id", item.ID).ask("quantity", "reference"))
		}
		for i, f := range controls {
			controls[i] = ifLive(s, f)
		}
		t.add(cell{Text: name, Note: note}, cell{Text: count(item.Quantity)}, cell{Text: money.Format(item.Unit, s.CurrencyCode)},
			cell{Text: money.Format(item.Total, s.CurrencyCode)}, cell{Forms: controls})
	}
	if s.Status == resources.Cancelled || v.ReadOnly() {
		t.Headings = t.Headings[:4]
	}
	blank := &resources.SubscriptionItem{Goods: resources.Goods{Quantity: 1}}
	add := v.form("item", "Add an item", blank).in(s.CurrencyCode).set("order_subscription_id", s.ID).ask("sku_code", "quantity").choose("subscription_plan_id", plans)
	price := add.input("unit_amount_cents")
	price.Value = ""
	return t, ifLive(s, add.add(price).ask("name", "runs_remaining"))
}
