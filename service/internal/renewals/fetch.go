package renewals

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/unit"
)

// fetchForRuns reads what the runs of a batch need, with one query for each kind.
func fetchForRuns(c *change.Change, batch []*resources.Subscription) {
	var sharers, ids, addresses, cards, skus, members, asked []string
	for _, s := range batch {
		if catalogue.ModelOf(c, s).GroupSameDay {
			sharers = append(sharers, s.CustomerID)
		}
		if catalogue.ModelOf(c, s).BeforeRunURL != "" && hooks.MayAsk(c) {
			asked = append(asked, s.CustomerID)
		}
	}
	for _, s := range slices.Concat(batch, unit.All[*resources.Subscription](c, "customer_id", sharers...)) {
		if s.PerUser > 0 {
			asked = append(asked, s.CustomerID)
		}
		ids = append(ids, s.ID)
		addresses = append(addresses, s.ShippingAddressID, s.BillingAddressID)
		cards = append(cards, s.WalletEntryID)
	}
	for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", ids...) {
		skus = append(skus, item.SKUID)
		if item.Plan().Group != "" {
			members = append(members, unit.Get[*resources.Subscription](c, item.SubscriptionID).CustomerID)
		}
	}
	c.Fetch(resources.Customers, "id", asked...)
	c.Fetch(resources.Memberships, "customer_id", members...)
	c.Fetch(resources.Addresses, "id", addresses...)
	c.Fetch(resources.CustomerPaymentSources, "id", cards...)
	c.Fetch(resources.SKUs, "id", skus...)
	c.Fetch(resources.StockItems, "sku_id", skus...)
}
