package upgrade

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
	"rondo/store"
)

var taxedAndShipped = store.And{
	store.Compare{Field: "total_tax_amount_cents", Op: store.Greater, Value: int64(0)},
	store.Compare{Field: "shipping_amount_cents", Op: store.Greater, Value: int64(0)},
}

// splitTaxes notes the tax on each order's shipping, which is what its lines do not account for.
func splitTaxes(c *change.Change, ids []string) {
	c.Fetch(resources.LineItems, "order_id", ids...)
	for _, o := range unit.All[*resources.Order](c, "id", ids...) {
		o.ShippingTax = o.Tax
		for _, line := range orders.Lines(c, o) {
			o.ShippingTax -= line.Tax
		}
		o.FreightTaxable = o.FreightTaxable || o.ShippingTax > 0
	}
}
