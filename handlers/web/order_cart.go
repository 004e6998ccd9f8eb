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
	"rondo/service"
	"rondo/service/auth"
	"rondo/store"
)

// isCart reports whether staff can still change what an order has.
func (v *visit) isCart(o *resources.Order) bool {
	return o.Open() && o.CheckLinesEditable("") == nil && !v.ReadOnly()
}

// linesOfOrder returns an order's lines, with the controls of one that is not placed.
func (v *visit) linesOfOrder(o *resources.Order, lines []*resources.LineItem) (*table, itemAdder) {
	t := newTable("It has no items yet.", "Item", "#Quantity", "#Unit price", "#Total", "#Change")
	for _, l := range lines {
		name, note, controls := cmp.Or(l.Name, l.SKUCode), l.SKUCode, cell{}
		if l.Frequency != "" {
			note += ", " + schedule.InWords(l.Frequency)
		}
		if v.isCart(o) && (l.UsersOf == "" || o.SubscriptionID != "") {
			controls.Forms = []*form{v.editor("line", name, l).ask("quantity", "unit_amount_cents"), v.remover("Remove", "", l).of(name).says("Removed.")}
		}
		t.add(cell{Text: name, Note: note}, cell{Text: count(l.Quantity)}, cell{Text: money.Format(l.Unit, o.CurrencyCode)}, cell{Text: money.Format(l.Total, o.CurrencyCode)}, controls)
	}
	if !v.isCart(o) {
		t.Headings = t.Headings[:4]
		return t, itemAdder{}
	}
	offered, blank := v.stallOf(o.MarketID), schema.New[*resources.LineItem]()
	blank.Quantity = 1
	return t, v.adder(blank, "order_id", o.ID, o.CurrencyCode, offered.Find, offered.wares)
}

// placeForm is nil if there is nothing to place. It names the total, so that a page which is out of date charges no other.
func (v *visit) placeForm(o *resources.Order, lines []*resources.LineItem) *form {
	if !o.Open() || len(lines) == 0 {
		return nil
	}
	total := money.Format(o.TotalWithTaxes, o.CurrencyCode)
	f := v.form("place"+auth.Digest(total)[:8], "Place the order", o).set(resources.AskPlace, true).tone("primary").says("The order is placed.").about("It comes to " + total + ".")
	subscribes := o.SubscriptionID == "" && slices.ContainsFunc(lines, func(l *resources.LineItem) bool { return l.Frequency != "" })
	if subscribes {
		f.set(resources.AskCreateSubscriptions, true).about("It comes to " + total + ", and starts a subscription that is paid the same way.")
	}
	pay := v.waysToCharge(o.CustomerID, o.MarketID, o.CurrencyCode)
	if len(pay.Options) == 0 {
		if o.TotalWithTaxes > 0 {
			return f.withdraw()
		}
		return f
	}
	pay.Value, pay.Required = v.chosenWay(o), true
	for _, m := range all[*resources.PaymentMethod](v, store.Compare{Field: "price_amount_cents", Op: store.Greater, Value: int64(0)}) {
		if m.ID != o.PaymentMethodID && m.OpenTo(o.MarketID, o.CurrencyCode) {
			pay.Hint += cmp.Or(m.Name, "A method") + " adds a fee of " + money.Format(m.Price, o.CurrencyCode) + ". "
		}
	}
	f.add(pay).askPaymentFields(o.PaymentFields, v.methodsIn(o.MarketID, o.CurrencyCode))
	f.do = func(edit service.Edit) (schema.Record, error) {
		f.payWith(&edit, "_customer_payment_source_id")
		switch way := v.postedText("pay"); {
		case strings.HasPrefix(way, "method:"):
			return v.site.Service.PlaceOffline(v.Context(), v.who, edit)
		case strings.HasPrefix(way, "card:"):
			return v.save(edit)
		}
		return nil, problem.New(problem.Validation, "choose how the order is paid")
	}
	return f
}

// chosenWay returns the way to pay that an order has, as waysToCharge names it.
func (v *visit) chosenWay(o *resources.Order) string {
	for _, kind := range []*schema.Kind{resources.ExternalPayments, resources.StripePayments} {
		for _, source := range schema.Typed[resources.PaymentSource](v.list(store.Query{Kind: kind, Where: store.Eq("id", o.PaymentSourceID)})) {
			return "card:" + source.Payment().WalletEntryID
		}
	}
	if o.PaymentMethodID == "" {
		return ""
	}
	return "method:" + o.PaymentMethodID
}

// cartDetails edits what else goes into a cart's total.
func (v *visit) cartDetails(o *resources.Order) *form {
	if !v.isCart(o) || o.SubscriptionID != "" {
		return nil
	}
	methods := slices.DeleteFunc(all[*resources.ShippingMethod](v, nil), func(m *resources.ShippingMethod) bool { return !m.Enabled() || !m.OpenTo(o.MarketID, o.CurrencyCode) })
	return v.editor("details", "Details", o).ask("customer_email").choose("shipping_method_id", named(methods, "name")).ask("coupon_code", "reference")
}

// orderAddresses has one panel for an address that serves as both. An order that is not placed can be given another.
func (v *visit) orderAddresses(o *resources.Order) (panels []panel) {
	shipping, billing := get[*resources.Address](v, o.ShippingAddressID), get[*resources.Address](v, o.BillingAddressID)
	first := panel{Title: "Shipping address", Lines: []string{"None"}}
	if shipping != nil {
		first.Lines = shipping.Lines()
	}
	alike := billing == nil || billing.SamePlace(shipping)
	if alike {
		first.Title = "Address"
	}
	if v.isCart(o) && o.SubscriptionID == "" {
		first.Edit = v.cartAddress(o, first.Title, shipping, alike)
	}
	if alike {
		return []panel{first}
	}
	return []panel{first, {Title: "Billing address", Lines: billing.Lines()}}
}

// cartAddress makes a new address, as the one that a cart has may be in its customer's address book.
func (v *visit) cartAddress(o *resources.Order, title string, present *resources.Address, billedToo bool) *form {
	draft := schema.New[*resources.Address]()
	if present != nil {
		draft = present.Copy()
	}
	f := v.form("address"+o.ID, "Edit", draft).dialog(title, "Save").of(title).ask(addressFields...).says("The address is saved.")
	f.do = func(edit service.Edit) (schema.Record, error) {
		use := service.Edit{Kind: resources.Orders, ID: o.ID, Values: map[*schema.Field]any{}, Key: edit.Key}
		if billedToo {
			use.Values[resources.Orders.Field("_billing_address_same_as_shipping")] = true
		}
		edit.Key = nil
		return v.site.Service.Readdress(v.Context(), v.who, use, edit)
	}
	return f
}
