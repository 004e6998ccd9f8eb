package service

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

func (c *change) saveAddress(a *resources.Address, edit Edit) error {
	field := c.editedTerms(a)
	if edit.Creates() || field == "" {
		return nil
	}
	if (a.OrderID != "" || a.SubscriptionID != "") && c.Changed(a, "customer_id") {
		return problem.Invalid("customer", "this address is an order's or a subscription's own copy, so it cannot be given to a customer")
	}
	if s := unit.Get[*resources.Subscription](c, a.SubscriptionID); s != nil {
		if err := s.CheckEditable(field); err != nil {
			return err
		}
		c.nameCustomer(s)
		c.emitUpdate(s, c.changesOf(a, "address."))
	}
	// The merchant may still correct the address of a placed order. Its amounts stay.
	if order := unit.Get[*resources.Order](c, a.OrderID); order != nil && c.who.IsShopper() {
		if err := order.CheckEditable(field); err != nil {
			return err
		}
	}
	return c.repriceCartsAt(a)
}

// nameCustomer copies the name from a subscription's addresses, so that a search need not read them.
func (c *change) nameCustomer(s *resources.Subscription) {
	s.CustomerName = cmp.Or(unit.Get[*resources.Address](c, s.BillingAddressID).Name(), unit.Get[*resources.Address](c, s.ShippingAddressID).Name())
}

// repriceCartsAt follows a change of address, which can change the tax. Placing reprices any cart that this misses.
func (c *change) repriceCartsAt(a *resources.Address) error {
	for _, order := range unit.All[*resources.Order](c, "id", a.CartID, a.OrderID) {
		if c.claim(order); order.Open() {
			if err := c.reprice(order); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *change) deleteAddress(a *resources.Address) error {
	if s := unit.Get[*resources.Subscription](c, a.SubscriptionID); s != nil && s.Status != resources.Cancelled {
		return neededBy(s, "address")
	}
	if order := unit.Get[*resources.Order](c, a.OrderID); order != nil {
		return problem.New(problem.Locked, "it is the address that order %s keeps", order.Number)
	}
	return c.repriceCartsAt(a)
}

// copyAddresses replaces each address of a destination with a copy that only the owner has.
func (c *change) copyAddresses(d *resources.Destination, orderID, subscriptionID string) {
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
			*slot.ID = own.ID
		}
	}
}

// restoreAddresses gives a cart that was not placed after all the addresses that it had copied.
func (c *change) restoreAddresses(o *resources.Order) {
	for _, slot := range o.Each() {
		own := unit.Get[*resources.Address](c, *slot.ID)
		if o.SubscriptionID == "" && own != nil && own.OrderID == o.ID && unit.Get[*resources.Address](c, own.OriginalID) != nil {
			*slot.ID = own.OriginalID
			c.Delete(own)
		}
	}
}
