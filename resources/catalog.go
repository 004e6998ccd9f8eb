// Package resources declares each resource once, with its validation and its
// state changes. It is pure: a rule that needs the time takes it as an argument.
// Package schema explains the struct tags.
package resources

import "rondo/resources/schema"

// Catalog is every kind that Rondo stores.
var Catalog = declared.Stored()

// Served is every kind that has routes under its type: the public ones of Catalog, and their views.
var Served = declared.Public()

// Absent is the types of Commerce Layer's that a client can ask for, and that Rondo has no records of.
var Absent = declared.Lack(lacking)

var declared = related(schema.NewCatalog(
	PriceLists, Markets, SKUs, Images, Prices, StockItems, ShippingMethods,
	ManualGateways, ExternalGateways, StripeGateways, PaymentMethods,
	WireTransfers, ExternalPayments, StripePayments, CustomerPaymentSources,
	PaymentAttempts, Authorizations, Captures, Voids, Refunds, PaymentSessions, Disputes,
	Customers, Addresses, CustomerAddresses, Orders, LineItems, Shipments, StockLineItems,
	SubscriptionModels, Subscriptions, SubscriptionItems, Runs,
	Plans, Discounts, UsageRecords, Memberships, Amendments, CreditMovements, CancellationOffers, Attachments, Files, FileParts, Tags, Taggings, Imports, Exports, BulkOperations,
	Webhooks, Deliveries, Events, Applications, ShopSettings, Emails, EmailTexts, MarketEmailTexts, EmailPreviews, PortalLinks,
	StaffMembers, StaffLinks,
	Installations, Clocks, Counters, Sessions, Revocations, IdempotencyKeys, Traces,
))

// related adds what a struct's tags cannot say of its relationships.
func related(catalog schema.Catalog) schema.Catalog {
	taggable := Taggings.Relationship("taggable")
	for _, kind := range taggable.Targets {
		kind.Relationship("tags").JoinBy(taggable, Taggings.Relationship("tag"))
	}
	// A checkout includes these whoever is buying.
	for _, name := range []string{"customer", "order_subscription", "available_customer_payment_sources"} {
		Orders.Relationship(name).Discreet = true
	}
	return catalog
}

// Reports are the kinds that are worked out for each request, and never stored.
var Reports = schema.NewCatalog(UpcomingRuns, PaymentOptions, Forecasts, Statistics, Organizations)

func events() *schema.Relationship { return schema.HasMany("events", "events", "resource_id") }
