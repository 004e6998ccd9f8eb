// Package access decides what a caller may do, and which records it can reach.
// Every read and write goes through it: by id, list, include, filter or body.
package access

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

// Caller is who a request comes from.
type Caller struct {
	Role          schema.Role
	ApplicationID string
	// StaffID is set for a person who has signed in to the dashboard. Support narrows their admin role to a day's work.
	StaffID string
	Support bool
	// CustomerID is set for the customer role.
	CustomerID string
	// MarketID is the market of the token's scope, if it names one.
	MarketID string
	// Markets limits the caller to what belongs to some markets. It is empty for the whole shop.
	Markets resources.MarketLimit
	// TokenID and SessionID name the access token, and the sign-in that it came from.
	TokenID, SessionID string
	// Proof says which of its application's secrets the caller has shown.
	Proof resources.Proof
	// ShutOut is true of a customer's token in a shop that has turned customer_api off.
	ShutOut bool
}

// System is the caller of the workers.
var System = Caller{Role: schema.Admin}

// Actor is how an event names the caller.
func (c Caller) Actor() string {
	switch {
	case c.CustomerID != "":
		return "customer:" + c.CustomerID
	case c.StaffID != "":
		return "staff:" + c.StaffID
	case c.ApplicationID != "":
		return "application:" + c.ApplicationID
	default:
		return "system"
	}
}

// IsShopper reports whether the caller is a guest or a customer.
func (c Caller) IsShopper() bool { return schema.Shoppers.Has(c.Role) }

// May says why the caller may not do op to any record of a kind.
func (c Caller) May(op schema.Op, kind *schema.Kind) error {
	if !kind.Allows(c.Role, op) {
		return problem.New(problem.Unauthorized, "%s may not %s %s", c.Role, op, kind.Type)
	}
	return cmp.Or(c.mayComeIn(op, kind), c.supportMay(op, kind), c.limitMay(op, kind))
}

// MayFollow says why the caller may not follow a relationship.
func (c Caller) MayFollow(r *schema.Relationship) error {
	if !r.Readable(c.Role) {
		return problem.New(problem.Unauthorized, "%s may not read the %s of %s", c.Role, r.Name, r.Owner.Type)
	}
	if !r.Absent && len(r.Targets) == 1 {
		return c.mayComeIn(schema.Read, r.Targets[0])
	}
	return nil
}

// MayInclude says why the caller may not include a path of relationships. Past a discreet one that it cannot follow, it finds nothing.
func (c Caller) MayInclude(path []*schema.Relationship) error {
	for _, r := range path {
		// A checkout that includes its subscriptions has to go through for a customer who is shut out.
		if r.Absent || r.Discreet && !r.Readable(c.Role) || c.ShutOut && ofSubscription(r.Targets[0]) {
			return nil
		}
		if err := c.MayFollow(r); err != nil {
			return err
		}
	}
	return nil
}

// Reaches selects the records that the caller can reach by id or from a related record.
func (c Caller) Reaches(kind *schema.Kind) store.Cond { return c.scope(kind, true) }

// Lists selects the records that the caller sees in a list. It leaves out
// those that belong to no one, which only knowing the id gives access to.
func (c Caller) Lists(kind *schema.Kind) store.Cond { return c.scope(kind, false) }

// Sees selects the records whose field the caller is shown as it is stored. A filter on that field finds no other.
func (c Caller) Sees(kind *schema.Kind, field string) store.Cond {
	if f := kind.Field(field); f != nil && c.Conceals(kind, f) {
		return store.Or{}
	}
	if c.Limited() && kind == resources.Memberships && field == "order_subscription_id" {
		return markets(c.Markets).ofSubscription(field)
	}
	if !c.IsShopper() || field != "error_code" && field != "message" || kind.Field("error_code") == nil {
		return nil
	}
	suspicious := store.In{Field: "error_code", Not: true}
	for _, code := range resources.SuspiciousCodes {
		suspicious.Values = append(suspicious.Values, code)
	}
	return store.Or{store.Null{Field: "error_code"}, suspicious}
}

func (c Caller) scope(kind *schema.Kind, byID bool) store.Cond {
	if c.Limited() {
		return store.And{c.roleScope(kind, byID), c.Within(kind)}
	}
	return c.roleScope(kind, byID)
}

func (c Caller) roleScope(kind *schema.Kind, byID bool) store.Cond {
	switch {
	case !c.IsShopper():
		return nil
	case !kind.Allows(c.Role, schema.Read) || kind.Absent || c.mayComeIn(schema.Read, kind) != nil:
		return store.Or{}
	}
	switch kind {
	case resources.Markets:
		return store.Eq("id", c.MarketID)
	case resources.PriceLists:
		return store.Related{Field: "id", Kind: resources.Markets, Foreign: "price_list_id", Where: store.Eq("id", c.MarketID)}
	case resources.ShippingMethods, resources.PaymentMethods:
		return store.Or{store.Null{Field: "market_id"}, store.Eq("market_id", c.MarketID)}
	case resources.SKUs:
		return store.Or{
			store.Across(kind.Relationship("prices"), resources.Prices, c.roleScope(resources.Prices, byID)),
			store.Across(kind.Relationship("subscription_plans"), resources.Plans, store.Eq("market_id", c.MarketID)),
		}
	case resources.SubscriptionModels:
		return c.models(byID)
	case resources.Customers:
		return store.Eq("id", c.CustomerID)
	case resources.Orders:
		return c.orders(byID)
	case resources.Addresses:
		return c.addresses(byID)
	case resources.Files:
		return store.And{store.Eq("shown_to_customer", true), store.Across(kind.Relationship(kind.PartOf), resources.Subscriptions, c.roleScope(resources.Subscriptions, byID))}
	case resources.PaymentSessions:
		return store.Or{store.Eq("customer_id", c.CustomerID), store.Across(kind.Relationship("order"), resources.Orders, c.orders(byID))}
	}
	whole := kind.Relationship(kind.PartOf)
	switch {
	case whole == nil:
		return store.Or{}
	case whole.Targets[0] == resources.Customers:
		return store.Eq(whole.Local, c.CustomerID)
	default:
		return store.Across(whole, whole.Targets[0], c.roleScope(whole.Targets[0], byID))
	}
}

// models are the market's, and by id those that a customer's subscriptions have kept.
func (c Caller) models(byID bool) store.Cond {
	markets := store.Across(resources.SubscriptionModels.Relationship("markets"), resources.Markets, c.roleScope(resources.Markets, byID))
	if !byID || c.CustomerID == "" {
		return markets
	}
	return store.Or{markets, store.Related{Field: "id", Kind: resources.Subscriptions, Foreign: "subscription_model_id", Where: store.Eq("customer_id", c.CustomerID)}}
}

func (c Caller) orders(byID bool) store.Cond {
	own := store.Eq("customer_id", c.CustomerID)
	open := store.And{store.Eq("market_id", c.MarketID), store.Eq("guest", true)}
	switch {
	case !byID:
		return own
	case c.Role == schema.Guest:
		return open
	default:
		return store.Or{own, append(open, store.Null{Field: "customer_id"})}
	}
}

func (c Caller) addresses(byID bool) store.Cond {
	own := store.Eq("customer_id", c.CustomerID)
	if !byID {
		return own
	}
	through := func(field string, owner *schema.Kind) store.Cond {
		return store.Related{Field: field, Kind: owner, Foreign: "id", Where: c.roleScope(owner, true)}
	}
	loose := store.And{
		store.Null{Field: "customer_id"}, store.Null{Field: "order_id"}, store.Null{Field: "order_subscription_id"},
		store.Or{store.Null{Field: "cart_id"}, through("cart_id", resources.Orders)},
	}
	return store.Or{own, loose, through("order_id", resources.Orders), through("order_subscription_id", resources.Subscriptions)}
}
