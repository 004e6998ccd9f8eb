package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/place"
	"rondo/service"
	"rondo/store"
)

const shippingPath = "/admin/settings/shipping"

func shippingPage(v *visit) view {
	markets := v.outlets()
	if len(markets) == 0 {
		return beforeSetup("Shipping", "/settings")
	}
	t := newTable("No shipping methods yet, so everything ships free, to any country. Add one to charge for it, or to say where you deliver.", "Method", "Delivers to", "Price", "#Change")
	page := shelf{Add: fact{Text: "Add a shipping method", Href: shippingPath + "/" + fresh}, Table: t}
	for _, m := range all[*resources.ShippingMethod](v, nil) {
		page.About = "Customers choose among these, and an order with no choice takes the default. Each renewal pays the price of its day."
		name := cell{Text: m.Name, Href: shippingPath + "/" + m.ID, Note: markets.where(m.Offer), Badge: shippingState(m, markets)}
		price := cell{Text: "Free"}
		if m.Price > 0 {
			price.Text = markets.format(m.Price, m.Offer)
		}
		if m.Price > 0 && m.FreeOver != nil {
			price.Note = "Free from " + markets.format(*m.FreeOver, m.Offer)
		}
		t.add(name, cell{Lines: []string{countriesInWords(m.CountryCodes)}}, price, cell{Forms: v.shippingControls(m, markets)})
	}
	v.withoutControls(t)
	return view{template: "shelf", Title: "Shipping", Section: "/settings", Data: page}
}

func shippingState(m *resources.ShippingMethod, markets outlets) badge {
	isDefault := slices.ContainsFunc(markets, func(o outlet) bool { return o.DefaultShippingMethodID == m.ID })
	switch {
	case isDefault && !m.Enabled():
		return badge{"Default, but disabled", "bad"}
	case isDefault:
		return badge{"Default", "good"}
	case !m.Enabled():
		return badge{Text: "Disabled"}
	}
	return badge{}
}

func countriesInWords(codes []string) string {
	const mostShown = 4
	names := slices.Sorted(slices.Values(pluck(codes, place.CountryName)))
	if len(names) > mostShown {
		return strings.Join(names[:mostShown-1], ", ") + " and " + count(int64(len(names)-mostShown+1)) + " more"
	}
	return cmp.Or(strings.Join(names, ", "), "Every country")
}

func (v *visit) shippingControls(m *resources.ShippingMethod, markets outlets) (forms []*form) {
	const warning = "Nobody can choose it any more. Its subscribers get the cheapest other method that reaches them, if your subscription terms allow that. With none, their subscription stops."
	flip := v.flipper(m, m.Switch, m.Name, warning)
	if !m.Enabled() {
		return []*form{flip}
	}
	for _, market := range markets {
		if market.DefaultShippingMethodID == m.ID || !m.OpenTo(market.ID, market.list.CurrencyCode) {
			continue
		}
		f := v.form("default"+m.ID, "Make default", market.Market).of(m.Name).set("default_shipping_method_id", m.ID).says(m.Name + " is the default.")
		if markets.several() && m.MarketID == "" {
			f.Label += " in " + market.Name
		}
		forms = append(forms, f)
	}
	return append(forms, flip)
}

func shippingMethodPage(v *visit) view {
	m, found := recordOf[*resources.ShippingMethod](v)
	if !found {
		return v.missing("shipping method")
	}
	markets, price := v.outlets(), &m.Price
	if len(markets) == 0 {
		return beforeSetup("Shipping", "/settings")
	}
	f := offerForm{v.form("shipping", cmp.Or(m.Name, "New shipping method"), m), markets, m.Offer}
	f.asks("name", "Name", "What customers see, such as Standard.")
	f.askMarket()
	if m.ID == "" {
		price = nil
		if slices.ContainsFunc(markets, func(o outlet) bool { return o.DefaultShippingMethodID == "" }) {
			f.about("Your first method becomes the default. Subscribers who have had no method until now get it from their next renewal, and pay its price.")
		}
		f.along(func() []service.Edit { return defaultWhereNone(markets, f.chosen()) })
	}
	f.amount("price_amount_cents", "Price", "For each order. Write 0 for free.", price)
	f.last().Required = true
	f.amount("free_over_amount_cents", "Free from", "An order whose products come to this much ships free. Leave it empty for never.", m.FreeOver)
	f.fold("Deliver only to some countries", len(m.CountryCodes) > 0).choose("country_codes", tickedFirst(countryOptions(), m.CountryCodes)).labelled("Countries", "With none ticked, it delivers to every country.")
	f.step(func(d *draft) {
		f.readMarket(d)
		f.putAmount(d, "price_amount_cents")
		f.putAmount(d, "free_over_amount_cents")
	})
	return v.recordPage(f.form, "/settings", fact{Text: "Shipping", Href: shippingPath}, "A method that subscribers still use cannot be deleted. Disable it instead.")
}

func tickedFirst(options []option, ticked []string) []option {
	var first, rest []option
	for _, o := range options {
		if slices.Contains(ticked, o.Value) {
			first = append(first, o)
		} else {
			rest = append(rest, o)
		}
	}
	return append(first, rest...)
}

// defaultWhereNone makes a new method the default of each of its markets that has none, where orders would otherwise ship free.
func defaultWhereNone(markets outlets, offer resources.Offer) (edits []service.Edit) {
	for _, market := range markets {
		if market.DefaultShippingMethodID == "" && offer.OpenTo(market.ID, market.list.CurrencyCode) {
			edits = append(edits, editWith(market.Market, map[string]any{"default_shipping_method_id": service.Earlier(0)}))
		}
	}
	return edits
}

func askRenewalShipping(f *form, m *resources.SubscriptionModel) {
	methods := all[*resources.ShippingMethod](f.Visit, store.Or{store.Null{Field: "disabled_at"}, store.Eq("id", m.RenewalShippingID)})
	if len(methods) == 0 {
		return
	}
	f.choose("renewal_shipping_method_id", named(methods, "name")).labelled("Ship renewals by", "Whatever was chosen at the checkout. Where this method cannot deliver, they keep their own.")
	f.last().Options[0].Label = "Each subscriber’s own method"
}

// shippingOf names the method that a subscription's orders go by, among those of its market.
func (v *visit) shippingOf(s *resources.Subscription, methods []option) string {
	own := labelAmong(methods, s.ShippingMethodID)
	model := cmp.Or(get[*resources.SubscriptionModel](v, s.ModelID), &resources.SubscriptionModel{})
	forRenewals := get[*resources.ShippingMethod](v, model.RenewalShippingID)
	if forRenewals == nil || forRenewals.ID == s.ShippingMethodID || !forRenewals.Enabled() || !forRenewals.OpenTo(s.MarketID, s.CurrencyCode) {
		return own
	}
	return forRenewals.Name + " where it delivers, else " + cmp.Or(own, "the default")
}
