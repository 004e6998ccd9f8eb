package orders

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// SavePaymentSource makes a new source its cart's way to pay.
func SavePaymentSource(c *change.Change, source resources.PaymentSource, edit change.Edit) error {
	field := blamedField(c, source, edit)
	if field == "" {
		return nil
	}
	order, err := cartOf(c, source.Payment().OrderID, field)
	if err != nil {
		return err
	}
	c.Touch(order) // It must not be placed meanwhile.
	if external, ok := source.(*resources.ExternalPayment); ok && c.Changed(source, "payment_source_token") {
		external.WalletEntryID, external.CustomerToken, external.Instrument = "", "", nil
	}
	if !edit.Creates() && order.PaymentSourceID != source.Head().ID {
		return nil
	}
	if edit.Creates() && source.Kind() == resources.StripePayments {
		if _, err := payments.StripeFor(c, order); err != nil {
			return err
		}
	}
	order.PayWith(source)
	return nil
}

// DeletePaymentSource takes a deleted source off its cart. That of a placed order has to stay.
func DeletePaymentSource(c *change.Change, source resources.PaymentSource) error {
	order := unit.Get[*resources.Order](c, source.Payment().OrderID)
	if order == nil || order.PaymentSourceID != source.Head().ID {
		return nil
	}
	if !order.Open() {
		return problem.New(problem.Locked, "it is how order %s was paid", order.Number)
	}
	order.PayWith(nil)
	return nil
}

// setPaymentSource applies a cart's choice of payment source, or of a wallet entry.
func setPaymentSource(c *change.Change, o *resources.Order) error {
	if c.Changed(o, "customer_id") && c.Before(o, "customer_id") != nil {
		dropWalletSources(c, o)
	}
	if o.Ask.WalletEntryID != "" {
		return payFromWallet(c, o)
	}
	if !c.Changed(o, "payment_source_id") {
		return nil
	}
	source, _ := c.Related(o, "payment_source").(resources.PaymentSource)
	if source != nil && source.Payment().OrderID != o.ID {
		return problem.Invalid("payment_source", "belongs to another order")
	}
	o.PayWith(source)
	return nil
}

// dropWalletSources keeps one customer's cards from passing to the next with a cart.
func dropWalletSources(c *change.Change, o *resources.Order) {
	for _, kind := range resources.Orders.Relationship("payment_source").Targets {
		for _, record := range c.Find(kind, "order_id", o.ID) {
			source, ok := record.(resources.CardSource)
			if !ok || source.Payment().WalletEntryID == "" {
				continue
			}
			c.Delete(source)
			if o.PaymentSourceID == source.Head().ID {
				o.PayWith(nil)
			}
		}
	}
}

// payFromWallet also takes the order out of the reach of guests, who may never spend from a wallet.
func payFromWallet(c *change.Change, o *resources.Order) error {
	const field = "_customer_payment_source_id"
	entry, _ := c.Reach(resources.CustomerPaymentSources, o.Ask.WalletEntryID).(*resources.CustomerPaymentSource)
	switch {
	case entry == nil:
		return change.NotFound(resources.CustomerPaymentSources, o.Ask.WalletEntryID).At(field)
	case entry.CustomerID != o.CustomerID:
		return problem.Invalid(field, "is not in the wallet of the order's customer")
	}
	o.PaymentMethodID = cmp.Or(entry.PaymentMethodID, o.PaymentMethodID)
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	switch {
	case method == nil:
		return problem.Invalid(field, "has no payment method, so the order needs one")
	case !method.Offline() && !entry.Pays(method):
		return problem.Invalid(field, "has no tokens that the gateway could charge")
	}
	o.Guest = false
	payments.NewSource(c, o, method, entry)
	return nil
}
