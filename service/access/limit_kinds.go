package access

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// share is what a caller who is limited to some markets has of one kind.
type share struct {
	// ops are what they may do, if their role may. With none the kind is closed.
	ops schema.Op
	// reach selects the records that they have. It is nil if every market has them all.
	reach func(markets) store.Cond
	// alone, if set, selects those of them that no other market has. The rest can only be read.
	alone func(markets) store.Cond
	// partOf names a relationship whose target must be theirs alone.
	partOf string
	// personal is true of what is a customer's own, whichever market they are in.
	personal bool
}

// shares decides every kind that the API serves. One that is not here is closed.
var shares map[*schema.Kind]share

// The table is filled here because its functions read it.
func init() {
	var closed share
	common := share{ops: schema.Browse}
	readable := func(reach func(markets) store.Cond) share { return share{ops: schema.Browse, reach: reach} }
	own := func(reach func(markets) store.Cond) share { return share{ops: schema.All, reach: reach} }
	part := func(field string, whole *schema.Kind) share {
		return own(func(m markets) store.Cond { return pointsAt(field, whole, m.reach(whole)) })
	}
	ofOrder, ofSubscription := part("order_id", resources.Orders), part("order_subscription_id", resources.Subscriptions)
	offered := share{ops: schema.All, reach: markets.offered, alone: markets.own}

	shares = map[*schema.Kind]share{
		resources.Orders: own(markets.own), resources.Subscriptions: own(markets.own),
		resources.Plans:            {ops: schema.All, reach: markets.own, alone: markets.unfollowedPlans, partOf: "market"},
		resources.MarketEmailTexts: own(markets.own), resources.ShippingMethods: offered, resources.Discounts: offered,

		resources.LineItems: ofOrder, resources.Shipments: ofOrder, resources.StockLineItems: part("shipment_id", resources.Orders),
		resources.WireTransfers: ofOrder, resources.ExternalPayments: ofOrder, resources.StripePayments: ofOrder, resources.PaymentAttempts: ofOrder,
		resources.Authorizations: ofOrder, resources.Captures: ofOrder, resources.Voids: ofOrder, resources.Refunds: ofOrder, resources.Disputes: ofOrder,

		resources.SubscriptionItems: ofSubscription, resources.Runs: ofSubscription, resources.Memberships: own(markets.memberships),
		resources.CreditMovements: ofSubscription, resources.CancellationOffers: ofSubscription, resources.Files: ofSubscription,
		resources.FileParts:    part("subscription_file_id", resources.Files),
		resources.UsageRecords: part("order_subscription_item_id", resources.SubscriptionItems),

		resources.Customers:              {ops: schema.All, personal: true, reach: markets.customers, alone: markets.unsharedCustomers},
		resources.Addresses:              {ops: schema.All, personal: true, reach: markets.addresses, alone: markets.unsharedAddresses},
		resources.CustomerAddresses:      {ops: schema.All, personal: true, reach: markets.ofOwnCustomer, partOf: "customer"},
		resources.CustomerPaymentSources: {ops: schema.All, personal: true, reach: markets.cards, alone: markets.unsharedCards},
		resources.PaymentSessions:        {ops: schema.All, personal: true, reach: markets.paymentSessions},
		resources.Attachments:            {ops: schema.All, reach: markets.attachments, partOf: "attachable"},
		resources.Events:                 own(markets.events),
		resources.Emails:                 own(markets.emails),

		resources.Imports: own(markets.made), resources.Exports: own(markets.made), resources.BulkOperations: own(markets.made), resources.PortalLinks: own(markets.made),

		resources.Markets:            {ops: schema.Browse, reach: markets.themselves, alone: markets.unfollowed},
		resources.SubscriptionModels: readable(markets.models),
		resources.PaymentMethods:     readable(markets.offered),
		resources.PriceLists:         {ops: schema.Browse, reach: markets.priceLists, alone: markets.unsharedPriceLists},
		resources.Prices:             {ops: schema.All, reach: markets.prices, alone: markets.unsharedPrices, partOf: "price_list"},

		resources.SKUs: common, resources.StockItems: common, resources.Tags: common,

		resources.Applications: closed, resources.StaffMembers: closed, resources.ShopSettings: closed, resources.Webhooks: closed, resources.Deliveries: closed,
		resources.ManualGateways: closed, resources.ExternalGateways: closed, resources.StripeGateways: closed,
		resources.EmailTexts: closed, resources.EmailPreviews: closed,
	}
}
