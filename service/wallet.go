package service

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

func (c *change) saveWalletEntry(entry *resources.CustomerPaymentSource, edit Edit) error {
	if !edit.Creates() {
		return nil
	}
	if source, ok := c.follow(entry, "payment_source").(resources.PaymentSource); ok {
		order := unit.Get[*resources.Order](c, source.Payment().OrderID)
		if order == nil || order.CustomerID != entry.CustomerID {
			return problem.Invalid("payment_source", "is not from an order of this customer")
		}
		if entry.PaymentMethodID == "" {
			entry.PaymentMethodID = order.PaymentMethodID
		}
	}
	c.emit(entry, "create")
	return nil
}

// askToSaveSource saves an order's payment source now, or when the order is placed.
func (c *change) askToSaveSource(o *resources.Order, trigger string) error {
	if o.Status == resources.OrderCancelled {
		return problem.Invalid(trigger, "the order is cancelled")
	}
	if o.SaveToWallet = true; o.Stands() {
		c.saveToWallet(o)
	}
	return nil
}

// saveToWallet keeps a placed order's payment source in its customer's wallet, once.
func (c *change) saveToWallet(o *resources.Order) {
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	if method == nil || o.PaymentSourceID == "" {
		return
	}
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "customer_id", o.CustomerID) {
		if entry.PaymentMethodID == method.ID {
			return
		}
	}
	entry := &resources.CustomerPaymentSource{
		Name: method.Name, CustomerID: o.CustomerID, PaymentMethodID: method.ID, PaymentSourceID: o.PaymentSourceID,
	}
	c.Insert(entry)
	c.emit(entry, "create")
}

// payFromWallet also takes the order out of the reach of guests, who may never spend from a wallet.
func (c *change) payFromWallet(o *resources.Order) error {
	const field = "_customer_payment_source_id"
	entry, _ := c.reach(resources.CustomerPaymentSources, o.Ask.WalletEntryID).(*resources.CustomerPaymentSource)
	switch {
	case entry == nil:
		return notFound(resources.CustomerPaymentSources, o.Ask.WalletEntryID).At(field)
	case entry.CustomerID != o.CustomerID:
		return problem.Invalid(field, "is not in the wallet of the order's customer")
	case entry.PaymentMethodID != "":
		o.PaymentMethodID = entry.PaymentMethodID
	case o.PaymentMethodID == "":
		return problem.Invalid(field, "has no payment method, so the order needs one")
	}
	o.Guest = false
	c.newSource(o)
	return nil
}
