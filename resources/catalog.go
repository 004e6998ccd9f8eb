// Package resources declares each resource once, with its validation and its
// state changes. It is pure: a rule that needs the time takes it as an argument.
// Package schema explains the struct tags.
package resources

import "rondo/resources/schema"

// Catalog is every kind that Rondo stores.
var Catalog = schema.NewCatalog(
	PriceLists, Markets, SKUs, Prices, StockItems, ShippingMethods,
	ManualGateways, ExternalGateways, StripeGateways, PaymentMethods,
	WireTransfers, ExternalPayments, StripePayments, CustomerPaymentSources,
	PaymentAttempts, Authorizations, Captures, Voids, Refunds, PaymentSessions, Disputes,
	Customers, Addresses, Orders, LineItems,
	SubscriptionModels, Subscriptions, SubscriptionItems, Runs,
	Plans, Discounts, UsageRecords, Memberships, Amendments, CreditMovements, Attachments, Imports, Exports, BulkOperations,
	Webhooks, Deliveries, Events, Applications, ShopSettings, Emails, PortalLinks,
	Installations, Clocks, Counters, Sessions, Revocations, IdempotencyKeys, Traces,
)

// Reports are the kinds that are worked out for each request, and never stored.
var Reports = schema.NewCatalog(UpcomingRuns, Forecasts, Statistics)

func events() *schema.Relationship { return schema.HasMany("events", "events", "resource_id") }
