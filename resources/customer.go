package resources

import (
	"cmp"
	"strings"
	"time"

	"rondo/resources/schema"
)

// Customer is someone who buys. An order's email makes one if it is new.
type Customer struct {
	schema.Base
	Email        string `attr:"email" write:"shopper" rule:"required,email" personal:"email"`
	FirstName    string `attr:"first_name" write:"shopper" personal:"clear"`
	MiddleName   string `attr:"middle_name" write:"shopper" personal:"clear"`
	LastName     string `attr:"last_name" write:"shopper" personal:"clear"`
	Phone        string `attr:"phone" write:"shopper" personal:"clear"`
	LanguageCode string `attr:"language_code" write:"shopper" rule:"max=35"`
	HasPassword  bool   `attr:"has_password"`
	Password     string `input:"password" write:"shopper"`
	PasswordHash string `db:"password_hash" personal:"clear"`
	// UsersCount is how many users a plan with a price for each is billed for.
	UsersCount int64 `attr:"users_count" write:"admin" rule:"max=1000000"`
	// SearchName is the whole name in lower case, which a store searches much faster than three names in any case.
	SearchName string `db:"search_name" personal:"clear"`
	// TakesLanguage is true if the hosted checkout has made the customer, who then gets the language of their first order.
	TakesLanguage bool `db:"takes_language"`
	// HomeMarketID is the market that they signed up in, or that a caller with a limit made them for.
	HomeMarketID string `db:"home_market_id"`
	// LinkAskedAt is when a link to the portal was last asked for by email, in real time.
	LinkAskedAt time.Time `db:"link_asked_at"`

	Anonymization *Anonymization `attr:"anonymization_info" read:"staff"`
	// DueAt is when the workers go on with that.
	DueAt            time.Time `db:"due_at"`
	AskAnonymization bool      `input:"_request_anonymization" write:"admin"`

	Retag
}

// Customers declares Customer.
var Customers = schema.Declare[*Customer](schema.Kind{
	Type:  "customers",
	About: "Someone who buys. The email is unique, and kept in lower case.",
	Ops:   schema.All, Guests: schema.Create, Customers: schema.Browse | schema.Create | schema.Update,
	Related: []*schema.Relationship{
		schema.HasMany("orders", "orders", "customer_id"),
		schema.HasMany("memberships", "memberships", "customer_id"),
		schema.HasMany("customer_addresses", "customer_addresses", "customer_id"),
		attachments(), events().Quietly(),
		schema.HasMany("order_subscriptions", "order_subscriptions", "customer_id"),
		schema.HasMany("customer_payment_sources", "customer_payment_sources", "customer_id"),
	},
	Computed: []schema.Computed{
		schema.Compute("anonymization_status", func(c *Customer) string { return cmp.Or(c.Anonymization, &Anonymization{}).Status }).For(schema.Staff),
		schema.LookUp[string]("status"), schema.LookUp[int64]("total_orders_count"),
	},
	Indexes: []schema.Index{schema.Unique("email"), schema.By("due_at")},
})

// Kind implements schema.Record.
func (*Customer) Kind() *schema.Kind { return Customers }

// Derive implements schema.Deriver.
func (c *Customer) Derive() {
	c.HasPassword, c.SearchName = c.PasswordHash != "", strings.ToLower(c.Name())
}

// Name returns the customer's whole name, or "" if they have given none.
func (c *Customer) Name() string { return joined(" ", c.FirstName, c.MiddleName, c.LastName) }
