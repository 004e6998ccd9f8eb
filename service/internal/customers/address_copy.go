package customers

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// CopyAddressesToOrder replaces each address of an order with a copy that only it has.
func CopyAddressesToOrder(c *change.Change, o *resources.Order) {
	for _, own := range copyAddresses(c, &o.Destination, o.ID, "") {
		if o.SubscriptionID != "" && unit.Get[*resources.Address](c, own.OriginalID).SubscriptionID != "" {
			own.OriginalID = "" // A renewal never goes back to being a cart, and its subscription leads to the same addresses.
		}
	}
}

// CopyAddressesToSubscription does the same for a subscription.
// It also copies the name on them, so that a search need not read them.
func CopyAddressesToSubscription(c *change.Change, s *resources.Subscription) {
	copyAddresses(c, &s.Destination, "", s.ID)
	s.CustomerName = NameAt(c, s.Destination)
}

func copyAddresses(c *change.Change, d *resources.Destination, orderID, subscriptionID string) (made []*resources.Address) {
	c.Fetch(resources.Addresses, "id", d.ShippingAddressID, d.BillingAddressID)
	kept := ""
	for _, slot := range d.Each() {
		address := unit.Get[*resources.Address](c, *slot.ID)
		switch {
		case address == nil:
			*slot.ID = ""
		case address.OrderID == orderID && address.SubscriptionID == subscriptionID && address.ID != kept:
			kept = address.ID
		default:
			own := address.Copy()
			own.OrderID, own.SubscriptionID = orderID, subscriptionID
			c.Insert(own)
			*slot.ID, made = own.ID, append(made, own)
		}
	}
	return made
}

// RestoreAddresses gives a cart that was not placed after all the addresses that it had copied.
func RestoreAddresses(c *change.Change, o *resources.Order) {
	for _, slot := range o.Each() {
		own := unit.Get[*resources.Address](c, *slot.ID)
		if o.SubscriptionID == "" && own != nil && own.OrderID == o.ID && unit.Get[*resources.Address](c, own.OriginalID) != nil {
			*slot.ID = own.OriginalID
			c.Delete(own)
		}
	}
}
