package subscriptions

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/unit"
)

// open completes a new subscription with its own number, addresses, items and schedule.
// A source order counts as the first installment, which for a plan of one is also the last.
func open(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem) error {
	customer := unit.Get[*resources.Customer](c, s.CustomerID)
	if customer == nil {
		return problem.Invalid("customer", "the customer has been deleted")
	}
	s.Number, s.CustomerEmail = c.Number(resources.Subscriptions), customer.Email
	customers.CopyAddressesToSubscription(c, s)
	insertItems(c, s, own)
	if err := s.Retotal(own); err != nil {
		return err
	}
	if err := s.Begin(catalogue.ModelOf(c, s), c.Now); err != nil {
		return err
	}
	c.Emit(s, "create")
	if s.Installment() == 1 {
		return nil
	}
	items.CountInstallment(c, s, schema.IDsOf(own), s.StartsAt)
	if len(items.Of(c, s)) == 0 {
		lifecycle.Cancel(c, s, resources.Completed)
	}
	return nil
}

// insertItems takes items whose ParentID is still that of a line item, and that come after their parents.
func insertItems(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem) {
	itemOfLine := map[string]string{}
	for _, item := range own {
		c.Insert(item)
		item.SubscriptionID, item.ParentID = s.ID, itemOfLine[item.ParentID]
		itemOfLine[item.SourceLineItemID] = item.ID
	}
}

// start activates a subscription that has just been opened, unless its source order has completed it.
func start(c *change.Change, s *resources.Subscription) error {
	if s.Status == resources.Cancelled {
		return nil
	}
	return lifecycle.Activate(c, s, c.Now)
}
