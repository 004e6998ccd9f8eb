package orders

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveShipment gives an order the shipping method that is chosen on its shipment. It returns the order.
func SaveShipment(c *change.Change, edit change.Edit) (schema.Record, error) {
	o, _ := c.Reach(resources.Orders, edit.ID).(*resources.Order)
	if o == nil || !o.Ships {
		return nil, change.NotFound(resources.Shipments, edit.ID)
	}
	ofOrder := change.Edit{Kind: resources.Orders, ID: o.ID, Values: map[*schema.Field]any{}, Problems: edit.Problems}
	for _, f := range edit.Kind.Fields {
		switch value, given := edit.Values[f]; {
		case given && f.Name == "shipping_method_id":
			ofOrder.Values[resources.Orders.Field(f.Name)] = value
		case given && value != resources.Orders.Field(f.Name).Get(o):
			return nil, problem.Invalid(f.Name, "is that of the shipment's order; set it there")
		}
	}
	if _, err := change.Save(c, ofOrder, Save); err != nil {
		return nil, err
	}
	if method := unit.Get[*resources.ShippingMethod](c, o.ShippingMethodID); method != nil && o.Open() && edit.Gives("shipping_method_id") {
		if why := method.Refuses(o); why != "" {
			return nil, problem.Invalid("shipping_method", "%s", why)
		}
	}
	return o, nil
}
