package customers

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveBookEntry puts an address in a customer's book, and so makes it theirs.
func SaveBookEntry(c *change.Change, entry *resources.CustomerAddress, edit change.Edit) error {
	if entry.CustomerID == "" && entry.Email != "" {
		named := ByEmail(c, entry.Email)
		change.GiveHome(c, named, c.Who.Home())
		entry.CustomerID = named.ID
	}
	customer, address := unit.Get[*resources.Customer](c, entry.CustomerID), unit.Get[*resources.Address](c, entry.AddressID)
	switch {
	case customer == nil:
		return problem.Invalid("customer", "can't be blank; give it, or its customer_email")
	case entry.Email != "" && entry.Email != customer.Email:
		return problem.Invalid("customer_email", "is not the email of the entry's customer")
	case address == nil:
		return change.NotFound(resources.Addresses, entry.AddressID).At("address")
	case address.OrderID != "" || address.SubscriptionID != "":
		return problem.Invalid("address", "is an order's or a subscription's own copy; send the order _save_shipping_address_to_customer_address_book, or create another")
	case address.CustomerID != "" && address.CustomerID != customer.ID:
		return problem.Invalid("address", "is another customer's")
	}
	address.CustomerID, address.TwinOf = customer.ID, ""
	c.Touch(address)
	if !edit.Creates() {
		return nil
	}
	return checkBook(c, customer, "customer")
}

// KeepInBook adds a copy of an address to a customer's book, unless that has the same one. A refusal blames field.
func KeepInBook(c *change.Change, customer *resources.Customer, address *resources.Address, field string) error {
	var ids []string
	for _, entry := range unit.All[*resources.CustomerAddress](c, "customer_id", customer.ID) {
		ids = append(ids, entry.AddressID)
	}
	if slices.ContainsFunc(unit.All[*resources.Address](c, "id", ids...), address.SamePlace) {
		return nil
	}
	own := address.Copy()
	own.CustomerID, own.OriginalID = customer.ID, ""
	c.Insert(own)
	c.Insert(&resources.CustomerAddress{CustomerID: customer.ID, AddressID: own.ID})
	return checkBook(c, customer, field)
}

// checkBook follows a new entry. It touches the customer, so that two which race see each other.
func checkBook(c *change.Change, customer *resources.Customer, field string) error {
	c.Touch(customer)
	if refusal := customer.CheckStaying(field); refusal != nil {
		return refusal
	}
	if len(unit.All[*resources.CustomerAddress](c, "customer_id", customer.ID)) > resources.MaxAddressBook {
		return problem.Invalid(field, "the address book is full, at %d addresses; delete one first", resources.MaxAddressBook)
	}
	return nil
}
