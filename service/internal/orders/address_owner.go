package orders

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// takeOverAddresses sees to it that no one else can edit where a customer's cart goes. It acts when the cart becomes theirs,
// and when its customer gives it an address. The cart gets its own copy of one that others can reach, unless the merchant has just named that.
func takeOverAddresses(c *change.Change, o *resources.Order, edit change.Edit) error {
	if o.Guest {
		return nil
	}
	byCustomer, wasGuests := c.Who.Role == schema.Customer, c.Before(o, "guest")
	passed := wasGuests == true || wasGuests != nil && c.Changed(o, "customer_id")
	aboutToFollow := [2]bool{o.Ask.ShippingAsBilling && !o.Ask.BillingAsShipping, o.Ask.BillingAsShipping}
	copies := map[string]*resources.Address{}
	for i, slot := range o.Each() {
		due := passed && !edit.Mentions(slot.Name+"_id")
		if byCustomer {
			due = passed || c.Changed(o, slot.Name+"_id")
		}
		if !due || aboutToFollow[i] {
			continue
		}
		a := unit.Get[*resources.Address](c, *slot.ID)
		if a == nil {
			continue
		}
		switch owner := ownerOf(c, a); {
		case goesWith(a, o) || owner == o.CustomerID:
			if a.CustomerID+a.OrderID+a.SubscriptionID == "" {
				c.Touch(a) // Someone may be putting it in their address book.
			}
			continue
		case owner != "" && byCustomer:
			return anothersAddress(slot)
		case copies[a.ID] == nil:
			copies[a.ID] = copyInCart(c, o, slot, a)
		}
		*slot.ID = copies[a.ID].ID
	}
	return nil
}

// copyInCart returns a copy of an address that only a cart has. A repeated request finds the one that it made.
func copyInCart(c *change.Change, o *resources.Order, slot resources.AddressSlot, a *resources.Address) *resources.Address {
	id, _ := c.Before(o, slot.Name+"_id").(string)
	if had := unit.Get[*resources.Address](c, id); had != nil && had.OriginalID == a.ID && had.TwinOf == "" && goesWith(had, o) && had.SamePlace(a) {
		return had
	}
	return newCopy(c, o, a)
}

// checkAddressesShared refuses a guest's cart whose address a customer has since made their own. The placed order would show what they wrote in it.
// One in the book of the order's own customer passes, as the merchant may have put it there.
func checkAddressesShared(c *change.Change, o *resources.Order) (problems problem.List) {
	if !o.Guest || !c.Who.IsShopper() {
		return nil
	}
	for _, slot := range o.Each() {
		a := unit.Get[*resources.Address](c, *slot.ID)
		if a == nil || a.CartID == "" || a.CustomerID != "" && a.CustomerID == o.CustomerID {
			continue
		}
		if owner := ownerOf(c, a); owner != "" && owner != c.Who.CustomerID {
			problems.Add(anothersAddress(slot))
		}
	}
	return problems
}

func anothersAddress(slot resources.AddressSlot) *problem.Problem {
	return problem.Invalid(slot.Name, "is another customer's; give the order one of your own")
}

// ownerOf returns the customer who alone can edit an address, or "".
func ownerOf(c *change.Change, a *resources.Address) string {
	if a.CustomerID != "" {
		return a.CustomerID
	}
	if s := unit.Get[*resources.Subscription](c, a.SubscriptionID); s != nil {
		return s.CustomerID
	}
	if order := unit.Get[*resources.Order](c, cmp.Or(a.OrderID, a.CartID)); order != nil && !order.Guest {
		return order.CustomerID
	}
	return ""
}
