package subscriptions

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/lifecycle"
	"rondo/service/unit"
)

// replaceAddresses gives the subscription its own copy of a newly chosen address, and drops the one that it had.
func replaceAddresses(c *change.Change, s *resources.Subscription) error {
	if !c.Changed(s, "shipping_address_id", "billing_address_id") {
		return nil
	}
	if refusal := customers.CheckState(c, s.Destination, s.MarketID, "shipping_address"); refusal != nil {
		return refusal
	}
	customers.CopyAddressesToSubscription(c, s)
	confirmOtherAddress(c, s)
	for _, slot := range s.Each() {
		id, _ := c.Before(s, slot.Name+"_id").(string)
		if old := unit.Get[*resources.Address](c, id); old != nil && id != s.ShippingAddressID && id != s.BillingAddressID {
			c.Delete(old)
		}
	}
	return nil
}

// FollowAddress counts an edit of a subscription's own address as an edit of the subscription.
func FollowAddress(c *change.Change, news customers.AddressEdited) error {
	s := unit.Get[*resources.Subscription](c, news.Address.SubscriptionID)
	if s == nil {
		return nil
	}
	if err := s.CheckEditable(news.Field); err != nil {
		return err
	}
	if refusal := customers.CheckState(c, s.Destination, s.MarketID, "state_code"); refusal != nil && c.Changed(news.Address, "state_code", "country_code") {
		return refusal
	}
	s.CustomerName = customers.NameAt(c, s.Destination)
	c.EmitUpdate(s, c.ShownChanges(news.Address, "address."))
	if c.Changed(news.Address, labelFields...) {
		lifecycle.ConfirmChange(c, s, resources.AddressChangedEmail)
	}
	return lifecycle.FollowAddress(c, s)
}

// FollowEmail gives a customer's subscriptions the new email address.
func FollowEmail(c *change.Change, news customers.EmailChanged) {
	for _, s := range unit.All[*resources.Subscription](c, "customer_id", news.Customer.ID) {
		s.CustomerEmail = news.Customer.Email
		c.EmitUpdate(s, nil)
	}
}
