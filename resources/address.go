package resources

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources/schema"
)

// Address is a customer's or a cart's address, or the private copy that a
// placed order or a subscription keeps of one.
type Address struct {
	schema.Base
	FirstName   string `attr:"first_name" write:"shopper" personal:"clear"`
	LastName    string `attr:"last_name" write:"shopper" personal:"clear"`
	Company     string `attr:"company" write:"shopper" personal:"clear"`
	Line1       string `attr:"line_1" write:"shopper" rule:"required" personal:"blank"`
	Line2       string `attr:"line_2" write:"shopper" personal:"clear"`
	City        string `attr:"city" write:"shopper" rule:"required" personal:"blank"`
	ZipCode     string `attr:"zip_code" write:"shopper" personal:"clear"`
	StateCode   string `attr:"state_code" write:"shopper"`
	CountryCode string `attr:"country_code" write:"shopper" rule:"required,country"`
	Phone       string `attr:"phone" write:"shopper" personal:"clear"`
	Email       string `attr:"email" write:"shopper" rule:"email" personal:"clear"`
	Business    bool   `attr:"business" write:"shopper"`
	Notes       string `attr:"notes" write:"shopper" rule:"max=1000" personal:"clear"`
	BillingInfo string `attr:"billing_info" write:"shopper" personal:"clear"`
	CustomerID  string `rel:"customer>customers" write:"customer" gone:"delete"`

	// CartID is the first order that used an address with no customer. Whoever reaches that order reaches it.
	CartID string `db:"cart_id"`
	// OrderID or SubscriptionID is the owner of a copy, and OriginalID what it was copied from.
	OrderID        string `db:"order_id"`
	SubscriptionID string `db:"order_subscription_id"`
	OriginalID     string `db:"original_id"`
	// TwinOf is the other address of a cart, which this one is the same as until it is edited itself.
	TwinOf string `db:"twin_of"`
	// HomeMarketID is a market of the limited caller who made it, who can then reach it before an order has it.
	HomeMarketID string `db:"home_market_id"`
}

// Addresses declares Address.
var Addresses = schema.Declare[*Address](schema.Kind{
	Type:  "addresses",
	About: "A postal address. Placed orders and subscriptions keep their own copies.",
	Ops:   schema.All, Guests: schema.ByID, Customers: schema.All,
	Computed: []schema.Computed{
		schema.Compute("full_name", (*Address).fullName).Erased(),
		schema.Compute("full_address", (*Address).fullAddress).Erased(),
		schema.Compute("name", (*Address).OneLine).Erased(),
	},
	Indexes: []schema.Index{schema.By("customer_id"), schema.By("cart_id"), schema.By("twin_of")},
})

// Kind implements schema.Record.
func (*Address) Kind() *schema.Kind { return Addresses }

// Copy returns the same address as a new record that belongs to no one.
func (a *Address) Copy() *Address {
	duplicate := *a
	duplicate.Base = inherit(a.Base)
	duplicate.CustomerID, duplicate.CartID, duplicate.OrderID, duplicate.SubscriptionID = "", "", "", ""
	duplicate.OriginalID, duplicate.TwinOf = a.ID, ""
	return &duplicate
}

// Name returns the person at the address, else the company. A nil address has none.
func (a *Address) Name() string {
	if a == nil {
		return ""
	}
	return cmp.Or(strings.TrimSpace(a.FirstName+" "+a.LastName), a.Company)
}

func (a *Address) fullName() string {
	if a.Business {
		return cmp.Or(a.Company, a.Name())
	}
	return a.Name()
}

func (a *Address) fullAddress() string {
	return joined(", ", joined(" ", a.Line1, a.Line2), joined(" ", a.ZipCode, a.City, a.StateCode, "("+a.CountryCode+")", a.Phone))
}

// OneLine returns who is at the address, and where that is.
func (a *Address) OneLine() string { return joined(", ", a.fullName(), a.fullAddress()) }

func joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}

// Lines returns the address as it goes on a label.
func (a *Address) Lines() []string {
	town := strings.Join(strings.Fields(a.City+" "+a.StateCode+" "+a.ZipCode), " ")
	lines := slices.Compact([]string{a.Name(), a.Company, a.Line1, a.Line2, town, a.CountryCode, a.Phone})
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
}

// SamePlace reports whether two addresses read the same. Either may be nil.
func (a *Address) SamePlace(other *Address) bool {
	if a == nil || other == nil {
		return a == other
	}
	x, y := a.Copy(), other.Copy()
	x.Base, x.OriginalID = y.Base, y.OriginalID
	return *x == *y
}

// inherit returns the base of a new record that carries on another's reference and metadata.
func inherit(from schema.Base) schema.Base {
	return schema.Base{Reference: from.Reference, ReferenceOrigin: from.ReferenceOrigin, Metadata: from.Metadata}
}

// Destination is the addresses of an order or a subscription.
type Destination struct {
	ShippingAddressID string `rel:"shipping_address>addresses" write:"shopper"`
	BillingAddressID  string `rel:"billing_address>addresses" write:"shopper"`
}

// Each returns both address ids by the name of their relationship, for a caller to read or replace.
func (d *Destination) Each() [2]AddressSlot {
	return [2]AddressSlot{{"shipping_address", &d.ShippingAddressID}, {"billing_address", &d.BillingAddressID}}
}

// AddressSlot is one of the two addresses of a Destination.
type AddressSlot struct {
	Name string
	ID   *string
}
