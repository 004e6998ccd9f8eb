package view

import (
	"encoding/json"
	"maps"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/graph"
	"rondo/store"
)

// describer notes the looked-up attributes of one answer.
type describer struct {
	Reader
	*graph.Graph
	// fields are the only ones wanted of each type that has any.
	fields map[string][]string
	byKind map[*schema.Kind][]schema.Record
}

// lookUp reads some attributes of the records of a kind.
type lookUp struct {
	kind *schema.Kind
	note func(describer, []schema.Record) error
}

var lookUps = []lookUp{
	{resources.SKUs, describer.inventories},
	{resources.Plans, describer.unitPrices},
	{resources.ShippingMethods, describer.shippingCosts},
	{resources.Shipments, describer.shippedUnits},
	{resources.LineItems, describer.taxRates},
	{resources.CustomerAddresses, describer.addressBook},
	{resources.StripePayments, describer.mismatches},
	{resources.Authorizations, describer.heldBalances},
	{resources.Captures, describer.refundBalances},
	{resources.Customers, describer.orderCounts},
	{resources.Orders, describer.orderHistories},
	{resources.Orders, describer.checkouts},
	{resources.Subscriptions, describer.checkouts},
}

// Describe notes in a graph the attributes that are looked up. owner, if not nil, is the record that the primary ones are related to.
func (v Reader) Describe(g *graph.Graph, fields map[string][]string, owner schema.Record) error {
	d := describer{v, g, fields, map[*schema.Kind][]schema.Record{}}
	for _, record := range slices.Concat(g.Primary, g.Included) {
		d.byKind[record.Kind()] = append(d.byKind[record.Kind()], record)
	}
	if shipment, ok := owner.(*resources.Shipment); ok {
		d.byKind[resources.Shipments] = append(d.byKind[resources.Shipments], shipment)
	}
	for _, l := range lookUps {
		if records := d.byKind[l.kind]; records != nil {
			if err := l.note(d, records); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d describer) checkouts(records []schema.Record) error {
	for _, record := range records {
		path, err := d.CheckoutPath(record)
		if err != nil {
			return err
		}
		d.Note(record, "checkout_url", schema.Link(path))
	}
	return nil
}

func (d describer) inventories(skus []schema.Record) error {
	stock, err := keyed[*resources.StockItem](d.Reader, schema.IDsOf(skus), "sku_id", "quantity")
	for _, sku := range schema.Typed[*resources.SKU](skus) {
		own := stock[sku.ID]
		d.Note(sku, "inventory", sku.InventoryIn(own))
		d.Note(sku, "do_not_track", own == nil)
	}
	return err
}

func (d describer) unitPrices(records []schema.Record) error {
	plans := schema.Typed[*resources.Plan](records)
	units, err := d.UnitPrices(plans)
	for _, plan := range plans {
		if cents, priced := units[plan.ID]; priced {
			d.Note(plan, "current_unit_amount_cents", schema.Amount{Cents: cents, Currency: plan.CurrencyCode})
		}
	}
	return err
}

// shippingCosts gives a method its price for the answer's shipments, if that is the same for all of them.
func (d describer) shippingCosts(methods []schema.Record) error {
	for _, method := range schema.Typed[*resources.ShippingMethod](methods) {
		var costs []schema.Amount
		for _, shipment := range schema.Typed[*resources.Shipment](d.byKind[resources.Shipments]) {
			if shipment.Offers(method) {
				costs = append(costs, shipment.Cost(method))
			}
		}
		if len(slices.Compact(costs)) == 1 {
			d.Note(method, "price_amount_for_shipment_cents", costs[0])
		}
	}
	return nil
}

func (d describer) shippedUnits(shipments []schema.Record) error {
	lines, err := d.Find(store.Query{
		Kind: resources.LineItems, Where: store.And{store.Eq("order_id", schema.IDsOf(shipments)...), store.Eq("do_not_ship", false)},
		Only: []string{"order_id", "quantity"},
	})
	units := map[string]int64{}
	for _, line := range schema.Typed[*resources.LineItem](lines) {
		units[line.OrderID] += line.Quantity
	}
	for _, shipment := range shipments {
		d.Note(shipment, "skus_count", units[shipment.Head().ID])
	}
	return err
}

func (d describer) taxRates(lines []schema.Record) error {
	return withOrders(d, lines, func(line *resources.LineItem, o *resources.Order) { d.Note(line, "tax_rate", json.Number(o.TaxRate)) })
}

func (d describer) addressBook(entries []schema.Record) error {
	addresses, err := d.Find(store.Query{Kind: resources.Addresses, Where: store.Eq("id", column(entries, "address_id")...)})
	if err != nil {
		return err
	}
	names := map[string]string{}
	for _, address := range schema.Typed[*resources.Address](addresses) {
		names[address.ID] = address.OneLine()
	}
	customers, err := keyed[*resources.Customer](d.Reader, column(entries, "customer_id"), "id", "email")
	for _, entry := range schema.Typed[*resources.CustomerAddress](entries) {
		d.Note(entry, "name", names[entry.AddressID])
		if customer := customers[entry.CustomerID]; customer != nil {
			d.Note(entry, "customer_email", customer.Email)
		}
	}
	return err
}

func (d describer) mismatches(payments []schema.Record) error {
	return withOrders(d, payments, func(p *resources.StripePayment, o *resources.Order) {
		d.Note(p, "mismatched_amounts", o.Editable && p.Amount != nil && *p.Amount != o.TotalWithTaxes)
	})
}

// withOrders passes on each part of an order together with that order. It reads what the answer does not have already.
func withOrders[Part schema.Record](d describer, parts []schema.Record, each func(Part, *resources.Order)) error {
	orders, ids := map[string]*resources.Order{}, column(parts, "order_id")
	for _, o := range schema.Typed[*resources.Order](d.byKind[resources.Orders]) {
		orders[o.ID] = o
	}
	missing := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(ids))), func(id string) bool { return orders[id] != nil })
	if len(missing) > 0 {
		read, err := keyed[*resources.Order](d.Reader, missing,
			"id", "editable", "payment_status", "total_amount_with_taxes_cents", "refunded", "hold_lapsed", "lost_holds", "rate")
		if err != nil {
			return err
		}
		maps.Copy(orders, read)
	}
	for i, part := range schema.Typed[Part](parts) {
		if o := orders[ids[i]]; o != nil {
			each(part, o)
		}
	}
	return nil
}
