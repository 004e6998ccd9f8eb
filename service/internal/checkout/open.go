// Package checkout owns the hosted checkout: what a product's signup page offers, and what the
// holder of a checkout link may see, fill in and pay. It acts as that shopper, so a shopper's rules hold.
package checkout

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/internal/processing"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// Link is the two parts of a checkout's address.
type Link struct{ ID, Secret string }

// subject is what a checkout is of: an order, or else a subscription.
type subject struct {
	o *resources.Order
	s *resources.Subscription
}

// open returns the subject of a link, and makes its holder the change's caller.
func open(c *change.Change, link Link) (subject, error) {
	sub := subject{o: unit.Get[*resources.Order](c, link.ID)}
	if sub.o == nil {
		sub.s = unit.Get[*resources.Subscription](c, link.ID)
	}
	if sub.o == nil && sub.s == nil {
		return sub, auth.ErrCheckoutGone
	}
	if err := c.Shop.Auth.CheckCheckout(c.Context(), sub.record(), link.Secret, c.Now); err != nil {
		return sub, err
	}
	if customer := unit.Get[*resources.Customer](c, sub.text("customer_id")); customer != nil && customer.Leaving() {
		return sub, auth.ErrCheckoutGone
	}
	c.Who = access.Caller{Role: schema.Guest, MarketID: sub.text("market_id")}
	if holder := sub.record().Holder(); holder != "" {
		c.Who.Role, c.Who.CustomerID = schema.Customer, holder
	}
	c.Actor = access.Caller{CustomerID: sub.text("customer_id")}.Actor()
	return sub, nil
}

func (sub subject) record() resources.Payable {
	if sub.o != nil {
		return sub.o
	}
	return sub.s
}

// text returns a field that orders and subscriptions both have.
func (sub subject) text(field string) string {
	return sub.record().Kind().Field(field).Text(sub.record())
}

func (sub subject) destination() resources.Destination {
	if sub.o != nil {
		return sub.o.Destination
	}
	return sub.s.Destination
}

// isCart is false for a subscription, and for an order that one has made, which can only be paid.
func (sub subject) isCart() bool { return sub.o != nil && sub.o.SubscriptionID == "" }

// create saves a new record by its room's rules.
func create[R schema.Record](c *change.Change, values change.Fields, rules func(*change.Change, R, change.Edit) error) (R, error) {
	record := schema.New[R]()
	c.Insert(record)
	return record, change.Apply(c, record, change.NewEdit(record.Kind(), "", values), rules)
}

// edit saves some values of the subject as its customer's request would, with the guard. A nil value clears a field.
func (sub subject) edit(c *change.Change, values change.Fields) error {
	edit := change.NewEdit(sub.record().Kind(), sub.record().Head().ID, values)
	var err error
	if sub.o != nil {
		err = change.Apply(c, sub.o, edit, processing.SaveOrder)
	} else {
		err = change.Apply(c, sub.s, edit, subscriptions.Save)
	}
	if err != nil {
		return err
	}
	return subscriptions.Guard(c, sub.record())
}
