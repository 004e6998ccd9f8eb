package resources

import (
	"time"

	"rondo/resources/schema"
)

// Customer is someone who buys. An order's email makes one if it is new.
type Customer struct {
	schema.Base
	Email        string `attr:"email" write:"shopper" rule:"required,email"`
	HasPassword  bool   `attr:"has_password"`
	Password     string `input:"password" write:"shopper"`
	PasswordHash string `db:"password_hash"`
	// LinkAskedAt is when a link to the portal was last asked for by email, in real time.
	LinkAskedAt time.Time `db:"link_asked_at"`
}

// Customers declares Customer.
var Customers = schema.Declare[*Customer](schema.Kind{
	Type:  "customers",
	About: "Someone who buys. The email is unique, and kept in lower case.",
	Ops:   schema.All, Guests: schema.Create, Customers: schema.Browse | schema.Create | schema.Update,
	Related: []*schema.Relationship{
		schema.HasMany("orders", "orders", "customer_id"),
		schema.HasMany("memberships", "memberships", "customer_id"),
		attachments(),
		schema.HasMany("order_subscriptions", "order_subscriptions", "customer_id"),
		schema.HasMany("customer_payment_sources", "customer_payment_sources", "customer_id"),
	},
	Indexes: []schema.Index{schema.Unique("email")},
})

// Kind implements schema.Record.
func (*Customer) Kind() *schema.Kind { return Customers }

// Derive implements schema.Deriver.
func (c *Customer) Derive() { c.HasPassword = c.PasswordHash != "" }
