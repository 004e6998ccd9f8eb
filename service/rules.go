package service

import (
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
)

// applyRules does what saving a valid record involves beyond storing its
// fields. A plain resource has no entry here.
func (c *change) applyRules(record schema.Record, edit Edit) error {
	switch r := record.(type) {
	case *resources.Market:
		return c.saveMarket(r, edit)
	case *resources.SKU:
		return c.saveSKU(r, edit)
	case *resources.Price:
		return c.savePrice(r, edit)
	case *resources.StockItem:
		return c.requireSKU(r, edit, &r.SKUID, &r.SKUCode)
	case *resources.ShippingMethod:
		return c.saveShippingMethod(r)
	case resources.OnlineGateway:
		return c.saveGateway(r, edit)
	case *resources.PaymentAttempt:
		return c.savePaymentAttempt(r)
	case *resources.PaymentMethod:
		return c.savePaymentMethod(r)
	case resources.PaymentSource:
		return c.savePaymentSource(r, edit)
	case *resources.CustomerPaymentSource:
		return c.saveWalletEntry(r, edit)
	case *resources.Customer:
		return c.saveCustomer(r, edit)
	case *resources.Address:
		return c.saveAddress(r, edit)
	case *resources.Order:
		return c.saveOrder(r, edit)
	case *resources.LineItem:
		return c.saveLineItem(r, edit)
	case *resources.Subscription:
		return c.saveSubscription(r, edit)
	case *resources.SubscriptionItem:
		return c.saveSubscriptionItem(r, edit)
	case *resources.Plan:
		return c.savePlan(r, edit)
	case *resources.Discount:
		return c.saveDiscount(r)
	case *resources.UsageRecord:
		return c.saveUsage(r)
	case *resources.Membership:
		return c.saveMembership(r)
	case *resources.Export:
		return c.saveExport(r)
	case *resources.BulkOperation:
		return c.saveBulk(r)
	case *resources.Webhook:
		return c.saveWebhook(r, edit)
	case *resources.Event:
		return c.saveEvent(r)
	case *resources.PortalLink:
		return c.savePortalLink(r)
	case *resources.Application:
		return c.saveApplication(r, edit)
	}
	return nil
}

// applyDeleteRules does what deleting a record involves beyond its declared
// relationships. The record is already gone from the change.
func (c *change) applyDeleteRules(record schema.Record) error {
	switch r := record.(type) {
	case resources.PaymentSource:
		return c.deletePaymentSource(r)
	case *resources.Address:
		return c.deleteAddress(r)
	case *resources.Order:
		return c.deleteOrder(r)
	case *resources.LineItem:
		return c.deleteLineItem(r)
	case *resources.Subscription:
		return c.deleteSubscription(r)
	case *resources.SubscriptionItem:
		return c.deleteSubscriptionItem(r)
	}
	return nil
}

// editedTerms returns the first field that an edit changes, apart from the
// reference, the metadata and any others that stay editable for ever. It is "" if there is none.
func (c *change) editedTerms(record schema.Record, others ...string) string {
	for _, f := range c.Changes(record) {
		if f.Name != "reference" && f.Name != "reference_origin" && f.Name != "metadata" && !slices.Contains(others, f.Name) {
			return f.PublicName()
		}
	}
	return ""
}
