package service

import (
	"rondo/resources"
	"rondo/service/auth"
	"rondo/service/unit"
)

func (c *change) saveCustomer(customer *resources.Customer, edit Edit) error {
	if edit.mentions("password") {
		c.setPassword(customer)
	}
	if edit.Creates() {
		c.emit(customer, "create")
	} else if c.Changed(customer, "email") {
		for _, s := range unit.All[*resources.Subscription](c, "customer_id", customer.ID) {
			s.CustomerEmail = customer.Email
			c.emitUpdate(s, nil)
		}
	}
	return nil
}

// setPassword also signs the customer out everywhere but here.
func (c *change) setPassword(customer *resources.Customer) {
	customer.PasswordHash = ""
	if customer.Password != "" {
		customer.PasswordHash = auth.Hash(customer.Password)
	}
	for _, session := range unit.All[*resources.Session](c, "customer_id", customer.ID) {
		if session.ID != c.who.SessionID {
			c.Delete(session)
		}
	}
}

// customerByEmail finds or makes a customer. Two commits that make the same one conflict on the unique email.
func (c *change) customerByEmail(email string) *resources.Customer {
	customer := unit.First[*resources.Customer](c, "email", email)
	if customer == nil {
		customer = &resources.Customer{Email: email}
		c.Insert(customer)
		c.emit(customer, "create")
	}
	return customer
}
