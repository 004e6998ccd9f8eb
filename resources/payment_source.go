package resources

import "rondo/resources/schema"

// PaymentSource is how one order is paid.
type PaymentSource interface {
	schema.Record
	Payment() *Source
}

// Source holds what every type of payment source has.
type Source struct {
	schema.Base
	OrderID string `rel:"order>orders" write:"shopper,once" rule:"required" gone:"delete"`
}

// Payment implements PaymentSource.
func (s *Source) Payment() *Source { return s }

func sourceKind(typ, about string) schema.Kind {
	return schema.Kind{
		Type: typ, About: about + " Creating one makes it its order's payment_source.",
		Ops: schema.All, Guests: schema.ByID, Customers: schema.All,
		PartOf:  "order",
		Indexes: []schema.Index{schema.By("order_id")},
	}
}

// WireTransfer is an offline payment.
type WireTransfer struct{ Source }

// WireTransfers declares WireTransfer.
var WireTransfers = schema.Declare[*WireTransfer](sourceKind("wire_transfers", "An offline payment."))

// Kind implements schema.Record.
func (*WireTransfer) Kind() *schema.Kind { return WireTransfers }
