package resources

import (
	"time"

	"rondo/resources/schema"
)

// CustomerPaymentSource is an entry in a customer's wallet: the gateway's
// tokens for a card that can be charged again.
type CustomerPaymentSource struct {
	schema.Base
	Name          string    `attr:"name" write:"customer"`
	CustomerToken string    `attr:"customer_token" write:"admin" read:"owner"`
	Token         string    `attr:"payment_source_token" write:"admin" read:"owner" rule:"max=2048"`
	ExpiresAt     time.Time `attr:"expires_at" write:"admin"`

	CustomerID      string `rel:"customer>customers" write:"customer,once" rule:"required" gone:"delete"`
	PaymentMethodID string `rel:"payment_method>payment_methods" write:"admin" gone:"clear"`
	PaymentSourceID string `rel:"payment_source>wire_transfers" write:"customer,once"`
}

// CustomerPaymentSources declares CustomerPaymentSource.
var CustomerPaymentSources = schema.Declare[*CustomerPaymentSource](schema.Kind{
	Type:  "customer_payment_sources",
	About: "An entry in a customer's wallet: a gateway's tokens, never a card number.",
	Ops:   schema.All, Customers: schema.All,
	PartOf:  "customer",
	Indexes: []schema.Index{schema.By("customer_id")},
})

// Kind implements schema.Record.
func (*CustomerPaymentSource) Kind() *schema.Kind { return CustomerPaymentSources }
