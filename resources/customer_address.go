package resources

import "rondo/resources/schema"

// MaxAddressBook is the most entries in one customer's address book.
const MaxAddressBook = 100

// CustomerAddress is an entry in a customer's address book.
type CustomerAddress struct {
	schema.Base
	CustomerID string `rel:"customer>customers" write:"customer,once" gone:"delete"`
	AddressID  string `rel:"address>addresses" write:"customer" rule:"required" gone:"delete"`

	Email string `input:"customer_email" write:"customer" rule:"email"`
}

// CustomerAddresses declares CustomerAddress.
var CustomerAddresses = schema.Declare[*CustomerAddress](schema.Kind{
	Type:  "customer_addresses",
	About: "An entry in a customer's address book. Name the customer by its relationship or by customer_email.",
	Ops:   schema.All, Customers: schema.All,
	PartOf:   "customer",
	Computed: []schema.Computed{schema.LookUp[string]("name"), schema.LookUp[string]("customer_email")},
	Indexes:  []schema.Index{schema.By("customer_id"), schema.Unique("address_id")},
})

// Kind implements schema.Record.
func (*CustomerAddress) Kind() *schema.Kind { return CustomerAddresses }
