package customers

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// AddressEdited is the news that an address has changed. Field is the first that did, for a refusal to blame.
type AddressEdited struct {
	Address *resources.Address
	Field   string
}

// SaveAddress returns nil unless an existing address has changed in more than its reference and metadata.
func SaveAddress(c *change.Change, a *resources.Address, edit change.Edit) (*AddressEdited, error) {
	if err := checkOwnState(c, a); err != nil {
		return nil, err
	}
	field := change.EditedField(c, a)
	if edit.Creates() || field == "" {
		return nil, nil
	}
	if (a.OrderID != "" || a.SubscriptionID != "") && c.Changed(a, "customer_id") {
		return nil, problem.Invalid("customer", "this address is an order's or a subscription's own copy, so it cannot be given to a customer")
	}
	if c.Changed(a, "customer_id") && unit.First[*resources.CustomerAddress](c, "address_id", a.ID) != nil {
		return nil, problem.Invalid("customer", "this address is in its customer's address book; delete that entry first")
	}
	a.TwinOf = ""
	return &AddressEdited{a, field}, nil
}

// CheckAddressDeletable refuses to delete the copy that an order or a live subscription keeps.
func CheckAddressDeletable(c *change.Change, a *resources.Address) error {
	if s := unit.Get[*resources.Subscription](c, a.SubscriptionID); s != nil && s.Status != resources.Cancelled {
		return change.NeededBy(s, "address")
	}
	if order := unit.Get[*resources.Order](c, a.OrderID); order != nil {
		return problem.New(problem.Locked, "it is the address that order %s keeps", order.Number)
	}
	return nil
}

// NameAt returns the name on a destination's billing address, else on its shipping address.
func NameAt(c *change.Change, d resources.Destination) string {
	return cmp.Or(unit.Get[*resources.Address](c, d.BillingAddressID).Name(), unit.Get[*resources.Address](c, d.ShippingAddressID).Name())
}

// SamePlace reports whether two destinations ship and bill to the same places.
func SamePlace(c *change.Change, a, b resources.Destination) bool {
	at := func(id string) *resources.Address { return unit.Get[*resources.Address](c, id) }
	return at(a.ShippingAddressID).SamePlace(at(b.ShippingAddressID)) && at(a.BillingAddressID).SamePlace(at(b.BillingAddressID))
}
