// Package privacy owns what is held about one customer: finding all of it, exporting it, and erasing it.
// A field that tells of a person says so in its declaration.
package privacy

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/unit"
	"rondo/store"
)

// RequestErasure cancels a customer's subscriptions and signs them out. The workers do the rest.
func RequestErasure(c *change.Change, customer *resources.Customer, edit change.Edit) error {
	if edit.Creates() {
		return problem.Invalid("_request_anonymization", "is for a customer who exists")
	}
	customer.RequestAnonymization(c.Now)
	for _, kind := range []*schema.Kind{resources.Sessions, resources.PortalLinks} {
		for _, signIn := range c.Find(kind, "customer_id", customer.ID) {
			c.Delete(signIn)
		}
	}
	cancelAll(c, customer)
	c.Wake()
	return nil
}

func cancelAll(c *change.Change, customer *resources.Customer) {
	for _, s := range unit.All[*resources.Subscription](c, "customer_id", customer.ID) {
		lifecycle.Cancel(c, s, resources.Requested)
	}
	c.DropEmailsTo(customer.ID)
}

// CheckUnedited refuses any edit of a customer who is leaving, but for their reference. Asking again erases whatever has been added since.
func CheckUnedited(c *change.Change, customer *resources.Customer, edit change.Edit) error {
	for _, field := range []string{"email", "metadata"} {
		if c.Changed(customer, field) {
			return customer.CheckStaying(field)
		}
	}
	if edit.Gives("password") {
		return customer.CheckStaying("password")
	}
	if customer.AskAnonymization {
		customer.DueAt = resources.AtOnce
		c.Wake()
	}
	return nil
}

// CheckDeletable keeps a customer until they have been erased, as their records are found through them.
func CheckDeletable(customer *resources.Customer) error {
	if !customer.DueAt.IsZero() {
		return problem.New(problem.Locked, "the customer is being anonymized; delete them once that is completed")
	}
	return nil
}

// CheckWithinLimit refuses a caller with a limit if erasing a customer would reach another market's subscriptions or orders, such as those of a deleted customer with the same email.
func CheckWithinLimit(c *change.Change, customer *resources.Customer) error {
	if !c.Who.Limited() {
		return nil
	}
	elsewhere := store.Eq("market_id", c.Who.Markets.IDs()...)
	elsewhere.Not = true
	placed := store.And{store.Eq("customer_email", customer.Email), elsewhere, store.Null{Field: "placed_at", Not: true}}
	if len(c.Query(store.Query{Kind: resources.Orders, Where: placed, Limit: 1})) > 0 || change.SubscribesElsewhere(c, customer) {
		return c.Who.MustBeUnlimited("erase a customer whose email other markets have")
	}
	return nil
}
