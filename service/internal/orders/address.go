package orders

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/unit"
)

func setAddresses(c *change.Change, o *resources.Order, edit change.Edit) error {
	if err := cloneAddresses(c, o); err != nil {
		return err
	}
	return settleAddresses(c, o, edit)
}

// settleAddresses works out which records a cart's two slots hold, once it has been given its addresses. It can be repeated.
func settleAddresses(c *change.Change, o *resources.Order, edit change.Edit) error {
	if err := takeOverAddresses(c, o, edit); err != nil {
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

// newCopy stores a copy of an address that goes with a cart.
func newCopy(c *change.Change, o *resources.Order, a *resources.Address) *resources.Address {
	own := a.Copy()
	own.CartID = o.ID
	c.Insert(own)
	return own
}

// keepAddressCopies lets a repeated request name the address that a placed order has since copied.
func keepAddressCopies(c *change.Change, o *resources.Order) {
	for _, slot := range o.Each() {
		id, _ := c.Before(o, slot.Name+"_id").(string)
		if id == *slot.ID {
			continue
		}
		own := unit.Get[*resources.Address](c, id)
		if own == nil {
			continue
		}
		// The cart may have had a copy already.
		if inCart := unit.Get[*resources.Address](c, own.OriginalID); own.OriginalID == *slot.ID || inCart != nil && inCart.CartID == o.ID && inCart.OriginalID == *slot.ID {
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
		// To hold an address is not to hold its cart, which may have another's card.
		if order.CustomerID == c.Who.CustomerID {
			if err := claim(c, order); err != nil {
				return err
			}
		}
		if err := Reprice(c, order); err != nil {
			return err
		}
	}
	return nil
}
