// Package items owns what happens to a subscription's items once a change to them
// has been allowed: moving to another plan, following prices, running out, leaving,
// and the usage that they meter. It never starts or stops a subscription.
package items

import (
	"encoding/json"
	"maps"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Of returns a subscription's items, oldest first.
func Of(c *change.Change, s *resources.Subscription) []*resources.SubscriptionItem {
	return unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID)
}

// Lines returns some items as the lines of an order.
func Lines(own []*resources.SubscriptionItem) (lines []*resources.LineItem) {
	for _, item := range own {
		lines = append(lines, item.LineItem())
	}
	return lines
}

// Remove takes an item out with its add-ons, and bills what they have used. It returns those changes.
func Remove(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) resources.Changes {
	BillUsage(c, s, item)
	c.Delete(item)
	changes := fieldChange(item, "quantity", item.Quantity, nil)
	for _, addOn := range Of(c, s) {
		if addOn.ParentID == item.ID {
			maps.Copy(changes, Remove(c, s, addOn))
		}
	}
	return changes
}

// Added tells of a new item in its subscription's history, as a quantity that was null.
func Added(item *resources.SubscriptionItem) resources.Changes {
	return fieldChange(item, "quantity", nil, item.Quantity)
}

// Edited tells of what has changed in an item, in its subscription's history.
func Edited(c *change.Change, item *resources.SubscriptionItem) resources.Changes {
	return c.ShownChanges(item, prefix(item))
}

func fieldChange(item *resources.SubscriptionItem, name string, from, to any) resources.Changes {
	f := resources.SubscriptionItems.Field(name)
	return resources.Changes{prefix(item) + name: [2]json.RawMessage{f.Encode(from), f.Encode(to)}}
}

func prefix(item *resources.SubscriptionItem) string { return "items." + item.SKUCode + "." }
