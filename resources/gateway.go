package resources

import "rondo/resources/schema"

func paymentMethods() []*schema.Relationship {
	return []*schema.Relationship{schema.HasMany("payment_methods", "payment_methods", "payment_gateway_id")}
}

// ManualGateway stands for payments that the merchant collects outside Rondo.
type ManualGateway struct {
	schema.Base
	Name string `attr:"name" write:"admin" rule:"required"`
}

// ManualGateways declares ManualGateway.
var ManualGateways = schema.Declare[*ManualGateway](schema.Kind{
	Type:    "manual_gateways",
	About:   "Payments that the merchant collects outside Rondo. It always authorizes.",
	Ops:     schema.All,
	Related: paymentMethods(),
})

// Kind implements schema.Record.
func (*ManualGateway) Kind() *schema.Kind { return ManualGateways }
