package view

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// These attributes take a query for each record, so an answer has them only where it names them, or is about one customer.

func (d describer) names(kind *schema.Kind, attribute string) bool {
	return slices.Contains(d.fields[kind.Type], attribute)
}

func (d describer) placedBy(customerID string) store.And {
	return store.And{d.Who.Within(resources.Orders), store.Eq("customer_id", customerID), store.Null{Field: "placed_at", Not: true}}
}

func (d describer) orderCounts(customers []schema.Record) error {
	alone := len(d.Primary) == 1 && len(customers) == 1 && d.Primary[0] == customers[0]
	// A guest who signs up under an email learns nothing of its past.
	if d.Who.Role == schema.Guest || !alone && !d.names(resources.Customers, "status") && !d.names(resources.Customers, "total_orders_count") {
		return nil
	}
	for _, customer := range customers {
		placed, err := d.Count(store.Query{Kind: resources.Orders, Where: d.placedBy(customer.Head().ID)})
		if err != nil {
			return err
		}
		d.Note(customer, "total_orders_count", placed)
		d.Note(customer, "status", [...]string{"prospect", "acquired", "repeat"}[min(placed, 2)])
	}
	return nil
}

func (d describer) orderHistories(orders []schema.Record) (err error) {
	for _, o := range schema.Typed[*resources.Order](orders) {
		if err == nil && d.names(resources.Orders, "customer_type") && o.CustomerID != "" {
			err = d.customerType(o)
		}
		if err == nil && d.names(resources.Orders, "payment_updated_at") {
			err = d.lastPayment(o)
		}
	}
	return err
}

func (d describer) customerType(o *resources.Order) error {
	earlier := d.placedBy(o.CustomerID)
	if !o.PlacedAt.IsZero() {
		earlier = append(earlier, store.Or{
			store.Compare{Field: "placed_at", Op: store.Less, Value: o.PlacedAt},
			store.And{store.Eq("placed_at", o.PlacedAt), store.Compare{Field: "id", Op: store.Less, Value: o.ID}},
		})
	}
	found, err := d.Find(store.Query{Kind: resources.Orders, Where: earlier, Limit: 1, Only: []string{"id"}})
	d.Note(o, "customer_type", [...]string{"new", "returning"}[len(found)])
	return err
}

func (d describer) lastPayment(o *resources.Order) error {
	last := o.PlacedAt
	for _, ledger := range resources.Ledgers {
		moves, err := d.Find(store.Query{Kind: ledger.Kind, Where: store.And{store.Eq("order_id", o.ID), store.Eq("succeeded", true)}, Only: []string{"created_at"}})
		if err != nil {
			return err
		}
		for _, move := range moves {
			last = slices.MaxFunc([]time.Time{last, move.Head().CreatedAt}, time.Time.Compare)
		}
	}
	d.Note(o, "payment_updated_at", last)
	return nil
}
