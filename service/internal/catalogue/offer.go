package catalogue

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// HadOffer reports whether goods on a plan with once_per_customer would give a customer its trial or its first-order
// discount again. It touches the customer, so that two that race for it conflict. ownID is the order or the item that asks.
func HadOffer(c *change.Change, customerID string, goods *resources.Goods, ownID string) bool {
	if !goods.FirstOrder || goods.Plan().Trial == "" && goods.Plan().Adjustment >= 0 || !OncePerCustomer(c, goods) {
		return false
	}
	customer := unit.Get[*resources.Customer](c, customerID)
	if customer == nil {
		return false
	}
	c.Touch(customer)
	return orderedOffer(c, customerID, goods.PlanID, ownID) || holdsOffer(c, customerID, goods.PlanID, ownID)
}

// OncePerCustomer reports whether goods are on a plan that says so today.
func OncePerCustomer(c *change.Change, goods *resources.Goods) bool {
	plan := unit.Get[*resources.Plan](c, goods.PlanID)
	return plan != nil && plan.OncePerCustomer
}

func orderedOffer(c *change.Change, customerID, planID, ownID string) bool {
	theirs := store.Related{Field: "order_id", Kind: resources.Orders, Foreign: "id", Where: store.Eq("customer_id", customerID)}
	return slices.ContainsFunc(unit.Where[*resources.LineItem](c, store.And{theirs, store.Eq("subscription_plan_id", planID)}), func(l *resources.LineItem) bool {
		if !l.FirstOrder || l.OfferTaken || l.OrderID == ownID {
			return false
		}
		o := unit.Get[*resources.Order](c, l.OrderID)
		return o != nil && (o.Stands() || o.Paying() || o.SubscriptionID != "" && o.Open())
	})
}

// holdsOffer reports whether an item waits for the offer, or was imported on the plan.
func holdsOffer(c *change.Change, customerID, planID, ownID string) bool {
	for _, s := range unit.All[*resources.Subscription](c, "customer_id", customerID) {
		for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID) {
			has := item.HasOffer() && s.Status != resources.Cancelled || s.ImportKey != "" && !item.FirstOrder
			if has && item.PlanID == planID && item.ID != ownID {
				return true
			}
		}
	}
	return false
}

// Subscribes reports whether a customer has a SKU in a live subscription other than one.
func Subscribes(c *change.Change, s *resources.Subscription, skuID string) bool {
	for _, other := range unit.All[*resources.Subscription](c, "customer_id", s.CustomerID) {
		if other == s || other.Status == resources.Cancelled {
			continue
		}
		for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", other.ID) {
			if item.SKUID == skuID && !item.OneOff {
				return true
			}
		}
	}
	return false
}
