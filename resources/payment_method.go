package resources

import "rondo/resources/schema"

// PaymentMethod is a way to pay that a market offers.
type PaymentMethod struct {
	schema.Base
	Name        string `attr:"name" write:"admin"`
	SourceType  string `attr:"payment_source_type" write:"admin,once" rule:"required,oneof=wire_transfers|external_payments|stripe_payments"`
	Price       int64  `attr:"price_amount_cents" write:"admin"`
	AutoCapture bool   `attr:"auto_capture" write:"admin"`
	// StaffOnly keeps shoppers from choosing it. They can use it where staff have chosen it.
	StaffOnly bool `attr:"staff_only" write:"admin"`
	// Instructions tell a customer at the checkout how to pay.
	Instructions string `attr:"instructions" write:"admin" rule:"max=2000"`
	// Fields are asked of whoever chooses the method. A slice would keep programs from comparing methods.
	Fields    *[]PlanField `attr:"fields" write:"admin" rule:"max=8192"`
	GatewayID string       `rel:"payment_gateway>manual_gateways|external_gateways|stripe_gateways" write:"admin,once" rule:"required" gone:"lock"`
	Offer
}

// PaymentMethods declares PaymentMethod.
var PaymentMethods = schema.Declare[*PaymentMethod](schema.Kind{
	Type:  "payment_methods",
	About: "A way to pay, through one gateway. Without a market it serves them all.",
	Ops:   schema.All, Guests: schema.Browse, Customers: schema.Browse,
	Computed: []schema.Computed{schema.Constant("moto", false), schema.Constant("require_capture", true)},
})

// Kind implements schema.Record.
func (*PaymentMethod) Kind() *schema.Kind { return PaymentMethods }

// Offline reports whether the money moves outside Rondo, so that no gateway is called.
func (m *PaymentMethod) Offline() bool { return m.SourceType == WireTransfers.Type }

// Fee returns what the method adds to an order. No method adds nothing.
func (m *PaymentMethod) Fee() int64 {
	if m == nil {
		return 0
	}
	return m.Price
}
