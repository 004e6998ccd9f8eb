package orders

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/unit"
)

func setAddresses(c *change.Change, o *resources.Order) error {
	if err := cloneAddresses(c, o); err != nil {
		return err
	}
	switch ask := o.Ask; {
	case ask.BillingAsShipping && o.ShippingAddressID == "":
		return problem.Invalid("_billing_address_same_as_shipping", "the order has no shipping address")
	case ask.BillingAsShipping:
		o.BillingAddressID = twinOf(c, o, o.ShippingAddressID, o.BillingAddressID)
	case ask.ShippingAsBilling && o.BillingAddressID == "":
		return problem.Invalid("_shipping_address_same_as_billing", "the order has no billing address")
	case ask.ShippingAsBilling:
		o.ShippingAddressID = twinOf(c, o, o.BillingAddressID, o.ShippingAddressID)
	}
	for _, slot := range o.Each() {
		a := unit.Get[*resources.Address](c, *slot.ID)
		if a != nil && a.CustomerID+a.CartID+a.OrderID+a.SubscriptionID == "" {
			a.CartID = o.ID
		}
	}
	return nil
}

// takeOverAddresses follows a customer's taking of a guest's cart, after which no one else may be able to edit where it goes.
// The cart gets its own copy of an address that a guest can reach. It leaves one that the edit itself names.
func takeOverAddresses(c *change.Change, o *resources.Order, edit change.Edit) error {
	if c.Who.Role != schema.Customer || o.Guest || c.Before(o, "guest") != true {
		return nil
	}
	copies := map[string]*resources.Address{}
	for _, slot := range o.Each() {
		a := unit.Get[*resources.Address](c, *slot.ID)
		if a == nil || edit.Mentions(slot.Name+"_id") || goesWith(a, o) || a.OrderID+a.SubscriptionID != "" {
			continue
		}
		switch owner := ownerOf(c, a); {
		case owner == o.CustomerID:
			continue
		case owner != "":
			return problem.Invalid(slot.Name, "is another customer's; give the order one of your own")
		case copies[a.ID] == nil:
			copies[a.ID] = a.Copy()
			copies[a.ID].CartID = o.ID
			c.Insert(copies[a.ID])
		}
		*slot.ID = copies[a.ID].ID
	}
	return nil
}

// ownerOf returns the customer who alone can edit an address, or "".
func ownerOf(c *change.Change, a *resources.Address) string {
	if cart := unit.Get[*resources.Order](c, a.CartID); a.CustomerID == "" && cart != nil && !cart.Guest {
		return cart.CustomerID
	}
	return a.CustomerID
}

// keepAddressCopies lets a repeated request name the address that a placed order has since copied.
func keepAddressCopies(c *change.Change, o *resources.Order) {
	for _, slot := range o.Each() {
		id, _ := c.Before(o, slot.Name+"_id").(string)
		if id == *slot.ID {
			continue
		}
		if own := unit.Get[*resources.Address](c, id); own != nil && own.OriginalID == *slot.ID {
			*slot.ID = id
		}
	}
}

// FollowAddress works out again the carts that go to an edited address.
// Only the merchant may correct the address of a placed order, and its amounts stay.
func FollowAddress(c *change.Change, news customers.AddressEdited) error {
	if order := unit.Get[*resources.Order](c, news.Address.OrderID); order != nil && c.Who.IsShopper() {
		if err := cmp.Or(order.CheckEditable(news.Field), permitOnTarget(c, order, news.Field)); err != nil {
			return err
		}
	}
	if err := RepriceCartsAt(c, news.Address); err != nil {
		return err
	}
	return followInTwins(c, news.Address)
}

// RepriceCartsAt follows a change of address, which can change the tax. Placing reprices any cart that this misses.
func RepriceCartsAt(c *change.Change, a *resources.Address) error {
	for _, order := range unit.All[*resources.Order](c, "id", a.CartID, a.OrderID) {
		if !order.Open() {
			continue
		}
		if err := cmp.Or(claim(c, order), Reprice(c, order)); err != nil {
			return err
		}
	}
	return nil
}
