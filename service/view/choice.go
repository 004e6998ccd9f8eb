package view

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/graph"
	"rondo/store"
)

// links gives each owner its related records.
type links = func(owner schema.Record) []schema.Record

// Picker returns the graph.Picker of the relationships that need more than a join.
func (v Reader) Picker(source graph.Source) graph.Picker {
	return func(r *schema.Relationship, owners []schema.Record) (links, error) {
		switch r {
		case resources.Orders.Relationship("available_payment_methods"):
			return v.paymentMethods()
		case resources.Orders.Relationship("available_customer_payment_sources"):
			return v.savedCards(owners)
		case resources.Shipments.Relationship("available_shipping_methods"):
			methods, err := reachable[*resources.ShippingMethod](v, nil)
			return choose(methods, (*resources.Shipment).Offers), err
		case resources.Shipments.Relationship("shipping_method"):
			return v.chosenShipping(owners)
		case resources.CustomerPaymentSources.Relationship("payment_source"):
			return v.sourcesOfCards(r, owners, source)
		}
		return nil, nil
	}
}

// choose gives each owner those of some records that suit it.
func choose[Owner, Choice schema.Record](all []Choice, suits func(Owner, Choice) bool) links {
	return func(record schema.Record) (chosen []schema.Record) {
		owner, _ := record.(Owner) // A relationship has one kind of owner.
		for _, choice := range all {
			if suits(owner, choice) {
				chosen = append(chosen, choice)
			}
		}
		return chosen
	}
}

func (v Reader) paymentMethods() (links, error) {
	methods, err := reachable[*resources.PaymentMethod](v, nil)
	return choose(methods, func(o *resources.Order, m *resources.PaymentMethod) bool {
		return m.OpenTo(o.MarketID, o.CurrencyCode) && (!m.StaffOnly || !v.Who.IsShopper() || m.ID == o.PaymentMethodID)
	}), err
}

// savedCards offers the wallet entries that could pay each order.
func (v Reader) savedCards(orders []schema.Record) (links, error) {
	entries, err := reachable[*resources.CustomerPaymentSource](v, store.Eq("customer_id", column(orders, "customer_id")...))
	methods, methodsErr := reachable[*resources.PaymentMethod](v, nil)
	now, clockErr := v.Now()
	return choose(entries, func(o *resources.Order, entry *resources.CustomerPaymentSource) bool {
		for _, m := range methods {
			if m.ID == cmp.Or(entry.PaymentMethodID, o.PaymentMethodID) && m.OpenTo(o.MarketID, o.CurrencyCode) {
				return entry.CustomerID == o.CustomerID && entry.Usable(now) && entry.Pays(m)
			}
		}
		return false
	}), cmp.Or(err, methodsErr, clockErr)
}

// chosenShipping gives the method that each order is priced with, which may be its market's default.
// It hides a cart's once that cannot deliver it, as after a new address, so that a checkout asks again.
func (v Reader) chosenShipping(shipments []schema.Record) (links, error) {
	methods, err := reachable[*resources.ShippingMethod](v, nil)
	markets, marketsErr := keyed[*resources.Market](v, column(shipments, "market_id"), "id", "default_shipping_method_id")
	return choose(methods, func(s *resources.Shipment, m *resources.ShippingMethod) bool {
		usual := cmp.Or(markets[s.MarketID], &resources.Market{}).DefaultShippingMethodID
		return m.ID == cmp.Or(s.ShippingMethodID, usual) && s.Offers(m)
	}), cmp.Or(err, marketsErr)
}

// sourcesOfCards shows each entry's card as it is today. An entry that came with no order stands in for a source itself.
func (v Reader) sourcesOfCards(r *schema.Relationship, entries []schema.Record, source graph.Source) (links, error) {
	joined, err := graph.Join(entries, r, source)
	if err != nil {
		return nil, err
	}
	methods, err := keyed[*resources.PaymentMethod](v, column(entries, "payment_method_id"), "id", "payment_source_type")
	sources := map[string][]schema.Record{}
	for _, entry := range schema.Typed[*resources.CustomerPaymentSource](entries) {
		sources[entry.ID] = joined(entry)
		for _, own := range schema.Typed[resources.PaymentSource](sources[entry.ID]) {
			own.Payment().Instrument = cmp.Or(entry.Card().Instrument(), own.Payment().Instrument)
		}
		if method := methods[entry.PaymentMethodID]; sources[entry.ID] == nil && method != nil && !method.Offline() {
			sources[entry.ID] = []schema.Record{entry.AsSource(method)}
		}
	}
	return func(entry schema.Record) []schema.Record { return sources[entry.Head().ID] }, err
}
