package web

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service"
)

// items returns a subscription's items with their controls, and the forms that add one.
func (v *visit) items(s *resources.Subscription, items []*resources.SubscriptionItem) (*table, itemAdder) {
	t := newTable("It has no items yet.", "Item", "#Quantity", "#Unit price", "#Total", "#Change")
	editable := s.Status != resources.Cancelled && !v.ReadOnly()
	var offered stall
	if editable {
		offered = v.stallOf(s.MarketID, pluck(items, func(i *resources.SubscriptionItem) string { return i.SKUID })...)
	}
	for _, item := range items {
		note, controls := item.SKUCode, cell{}
		if item.RunsRemaining != nil {
			note += ", " + counted(*item.RunsRemaining, "order") + " left"
		}
		if item.Plan().Metered {
			note += ", " + count(item.Usage) + " used and not yet billed"
		}
		if editable {
			controls.Forms = v.itemControls(item, offered.wares)
		}
		t.add(cell{Text: cmp.Or(item.Name, item.SKUCode), Note: note}, cell{Text: count(item.Quantity)}, cell{Text: money.Format(item.Unit, s.CurrencyCode)},
			cell{Text: money.Format(item.Total, s.CurrencyCode)}, controls)
	}
	if !editable {
		t.Headings = t.Headings[:4]
		return t, itemAdder{}
	}
	if len(items) > 0 {
		offered.wares = waresAt(offered.wares, s.Frequency)
	}
	blank := &resources.SubscriptionItem{Goods: resources.Goods{Quantity: 1}}
	adder := v.adder(blank, "order_subscription_id", s.ID, s.CurrencyCode, offered.Find, offered.wares)
	for _, f := range []*form{adder.Add, adder.Custom} {
		if f != nil {
			f.ask("runs_remaining").labelled("In how many orders?", "1 sends it once. Leave it empty for every order.")
		}
	}
	return t, adder
}

func (v *visit) itemControls(item *resources.SubscriptionItem, wares []ware) []*form {
	name := cmp.Or(item.Name, item.SKUCode)
	edit := v.editor("item", name, item).ask("quantity", "unit_amount_cents").add(wareInput("product", "Change it to", "Keep this product and plan", wares)).
		ask("runs_remaining").labelled("Orders left", "Leave it empty for every order.").
		ask("_prorate").labelled(labelOf("_prorate"), "Otherwise the change starts with the next order.")
	edit.askAny(planAnswer, item.Metadata, append([]questions{{name, item.Plan().Fields}}, questionsOf(wares)...))
	edit.fold("More", false).ask("name", "metadata")
	edit.do = func(e service.Edit) (schema.Record, error) {
		asked := item.Plan().Fields
		if value := v.postedText("product"); value != "" {
			e.Problems.Add(nameWare(e.Values, e.Kind, value))
			asked = fieldsOfWare(wares, value)
		}
		if !edit.touched("metadata") {
			edit.answered(&e, "metadata", planAnswer, item.Metadata, asked)
		}
		return v.save(e)
	}
	controls := []*form{edit, v.remover("Remove", name+" will not be in later orders.", item).of(name).says("Removed.")}
	if item.Plan().Metered {
		edit.ask("unbilled_usage")
		usage := v.form("usage"+item.ID, "Add usage", schema.New[*resources.UsageRecord]()).of(name).set("order_subscription_item_id", item.ID)
		controls = append(controls, usage.ask("quantity", "reference"))
	}
	return controls
}
