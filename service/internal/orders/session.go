package orders

import (
	"fmt"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
)

// ReadyForSession gives an order the method of a payment session, and says why it could not be placed once that is paid.
func ReadyForSession(c *change.Change, o *resources.Order, method *resources.PaymentMethod) error {
	if _, err := cartOf(c, o.ID, "order"); err != nil {
		return err
	}
	o.PaymentMethodID = method.ID
	if o.SubscriptionID == "" || c.Changed(o, "payment_method_id") {
		if err := Reprice(c, o); err != nil {
			return err
		}
	}
	return CheckPayable(c, o, method)
}

// CheckPayable says what an order lacks to be placed, apart from a payment source. method is nil if there is nothing to pay.
func CheckPayable(c *change.Change, o *resources.Order, method *resources.PaymentMethod) error {
	sourced := *o
	sourced.PayWith(nil)
	if method != nil {
		sourced.PaymentSourceDetails = &resources.SourceDetails{Type: method.SourceType}
	}
	problems := problem.Of(checkPlaceable(c, &sourced, Lines(c, o)))
	problems.Add(checkOffers(c, o))
	return problems.Err()
}

// Fingerprint changes with anything that a customer agrees to in paying an order: who buys what, for how much, and where it goes.
func Fingerprint(c *change.Change, o *resources.Order) string {
	parts := []string{fmt.Sprintln(o.CustomerID, o.PaymentMethodID, o.CurrencyCode, o.TotalWithTaxes)}
	for _, line := range Lines(c, o) {
		parts = append(parts, fmt.Sprintln(line.SKUCode, line.PlanID, line.Frequency, line.Quantity, line.Total))
	}
	if address := customers.DeliveryAddress(c, o.Destination); address != nil {
		parts = append(parts, address.Lines()...)
	}
	return auth.Digest(parts...)
}
