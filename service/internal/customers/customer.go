// Package customers owns customers and addresses, and the copies of an address
// that orders and subscriptions keep. It returns a new email or an edited
// address as news, for the rooms above to follow.
package customers

import (
	"rondo/resources"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// EmailChanged is the news that a customer has another email address.
type EmailChanged struct{ Customer *resources.Customer }

// Save returns nil unless the email of an existing customer has changed.
func Save(c *change.Change, customer *resources.Customer, edit change.Edit) *EmailChanged {
	if edit.Mentions("password") {
		setPassword(c, customer)
	}
	if edit.Creates() {
		c.Emit(customer, "create")
	} else if c.Changed(customer, "email") {
		return &EmailChanged{customer}
	}
	return nil
}

// setPassword also signs the customer out everywhere but here.
func setPassword(c *change.Change, customer *resources.Customer) {
	customer.PasswordHash = ""
	if customer.Password != "" {
		customer.PasswordHash = auth.Hash(customer.Password)
	}
	for _, session := range unit.All[*resources.Session](c, "customer_id", customer.ID) {
		if session.ID != c.Who.SessionID {
			c.Delete(session)
		}
	}
}

// ByEmail finds or makes a customer. Two commits that make the same one conflict on the unique email.
func ByEmail(c *change.Change, email string) *resources.Customer {
	customer := unit.First[*resources.Customer](c, "email", email)
	if customer == nil {
		customer = &resources.Customer{Email: email}
		c.Insert(customer)
		c.Emit(customer, "create")
	}
	return customer
}
