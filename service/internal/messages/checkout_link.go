package messages

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// EmailCheckoutLink has the link of an unplaced order or a pending subscription sent to its customer.
func EmailCheckoutLink(c *change.Change, record schema.Record) error {
	if payable, ok := record.(resources.Payable); !ok || !payable.AwaitsCheckout() {
		return problem.New(problem.Validation, "there is nothing left to do at its checkout")
	}
	if err := checkSends(c, resources.CheckoutLetter); err != nil {
		return err
	}
	switch r := record.(type) {
	case *resources.Subscription:
		c.EmailAbout(r, resources.Email{Letter: resources.CheckoutLetter})
	case *resources.Order:
		if r.CustomerEmail == "" {
			return problem.Invalid("customer_email", "the order has none to send the link to")
		}
		c.Email(resources.Email{Letter: resources.CheckoutLetter, To: r.CustomerEmail, CustomerID: r.CustomerID, OrderID: r.ID})
	}
	return nil
}

// checkoutOf returns the order or the subscription that an email links to the checkout of, or nil if that is gone.
func checkoutOf(c *change.Change, e *resources.Email) resources.Payable {
	if o := unit.Get[*resources.Order](c, e.OrderID); o != nil && o.CustomerID == e.CustomerID {
		return o
	}
	if s := unit.Get[*resources.Subscription](c, e.SubscriptionID); s != nil {
		return s
	}
	return nil
}

// needlessLink says why an email with a checkout link should not go out. It is "" for any other email.
func needlessLink(c *change.Change, e *resources.Email) string {
	if e.Letter != resources.CheckoutLetter {
		return ""
	}
	if subject := checkoutOf(c, e); subject == nil || !subject.AwaitsCheckout() {
		return "there is nothing left to do at the checkout"
	}
	return ""
}
