package orders

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/unit"
)

func cloneAddresses(c *change.Change, o *resources.Order) error {
	slots := o.Each()
	return cmp.Or(cloneAddress(c, o, slots[0], o.CloneShippingID), cloneAddress(c, o, slots[1], o.CloneBillingID))
}

// cloneAddress gives a cart a copy of an address, which the shopper can edit without changing the original.
func cloneAddress(c *change.Change, o *resources.Order, slot resources.AddressSlot, id string) error {
	if id == "" || id == *slot.ID {
		return nil
	}
	field := "_" + slot.Name + "_clone_id"
	original, _ := c.Reach(resources.Addresses, id).(*resources.Address)
	present := unit.Get[*resources.Address](c, *slot.ID)
	switch {
	case original == nil:
		return change.NotFound(resources.Addresses, id).At(field)
	case !o.Open() && original.SamePlace(present): // A repeat of the request that placed it.
		return nil
	case !o.Open():
		return o.CheckEditable(field)
	case present != nil && present.OriginalID == id && present.TwinOf == "" && present.Reference == original.Reference && present.SamePlace(original):
		return nil
	}
	if err := permitOnTarget(c, o, field); err != nil {
		return err
	}
	*slot.ID = newCopy(c, o, original).ID
	return nil
}

// twinOf returns the address for a cart's other slot, which has otherID now. A checkout edits either address in place, and expects the
// other to stay. So a market with separate_addresses makes a second record, which follows the first until it is edited itself.
func twinOf(c *change.Change, o *resources.Order, id, otherID string) string {
	market, original := unit.Get[*resources.Market](c, o.MarketID), unit.Get[*resources.Address](c, id)
	if market == nil || !market.SeparateAddresses || original == nil || !goesWith(original, o) || o.SubscriptionID != "" {
		return id
	}
	if original.TwinOf != "" && original.TwinOf == otherID {
		return otherID
	}
	if other := unit.Get[*resources.Address](c, otherID); other != nil && other.TwinOf == id && other.CartID == o.ID {
		return otherID
	}
	c.Touch(original)
	twin := newCopy(c, o, original)
	twin.TwinOf = id
	return twin.ID
}

// goesWith reports whether whoever reaches a cart reaches an address too, so that a copy in the cart shows them nothing new.
func goesWith(a *resources.Address, o *resources.Order) bool {
	if a.CustomerID != "" {
		return a.CustomerID == o.CustomerID && !o.Guest
	}
	return a.OrderID == o.ID || a.OrderID+a.SubscriptionID == "" && (a.CartID == "" || a.CartID == o.ID)
}

// followInTwins has an edit of an address reach its twins, in carts that still have both.
func followInTwins(c *change.Change, a *resources.Address) error {
	for _, twin := range unit.All[*resources.Address](c, "twin_of", a.ID) {
		cart := unit.Get[*resources.Order](c, twin.CartID)
		if cart == nil || !cart.Open() || !goesWith(a, cart) || !slices.Contains([]string{cart.ShippingAddressID, cart.BillingAddressID}, a.ID) {
			continue
		}
		next := a.Copy()
		next.Base, next.CartID, next.TwinOf = twin.Base, twin.CartID, a.ID
		*twin = *next
		if err := Reprice(c, cart); err != nil {
			return err
		}
	}
	return nil
}

// keepInBook takes the triggers that save an order's addresses for its customer.
func keepInBook(c *change.Change, o *resources.Order) error {
	for i, slot := range o.Each() {
		if ![2]bool{o.SaveShipping, o.SaveBilling}[i] {
			continue
		}
		field := "_save_" + slot.Name + "_to_customer_address_book"
		customer, address := unit.Get[*resources.Customer](c, o.CustomerID), unit.Get[*resources.Address](c, *slot.ID)
		if customer == nil {
			return problem.Invalid(field, "the order has no customer")
		}
		if address == nil {
			return problem.Invalid(field, "the order has no %s", slot.Name)
		}
		if c.Who.IsShopper() && !goesWith(address, o) && c.Reach(resources.Addresses, address.ID) == nil {
			return change.NotFound(resources.Addresses, address.ID).At(field)
		}
		if err := customers.KeepInBook(c, customer, address, field); err != nil {
			return err
		}
	}
	return nil
}
