package items

import (
	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Shortage says why a one-off could not be sent today, beside whatever else its subscription has of that product.
func Shortage(c *change.Change, oneOff *resources.SubscriptionItem) error {
	var lines []*resources.LineItem
	for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", oneOff.SubscriptionID) {
		if item.SKUID == oneOff.SKUID && (!item.OneOff || item.ID <= oneOff.ID) {
			lines = append(lines, item.LineItem())
		}
	}
	return catalogue.CheckStock(c, lines)
}
