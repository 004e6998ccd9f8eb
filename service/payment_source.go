package service

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

func (c *change) savePaymentSource(source resources.PaymentSource, edit Edit) error {
	if !edit.Creates() {
		return nil
	}
	order, err := c.cartOf(source.Payment().OrderID, "order")
	if err == nil {
		order.PayWith(source)
	}
	return err
}

func (c *change) deletePaymentSource(source resources.PaymentSource) error {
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

// settlePayment applies a cart's choice of payment source, or of a wallet entry.
func (c *change) settlePayment(o *resources.Order) error {
	if o.Ask.WalletEntryID != "" {
		return c.payFromWallet(o)
	}
	if !c.Changed(o, "payment_source_id") {
		return nil
	}
	source, _ := c.follow(o, "payment_source").(resources.PaymentSource)
	if source != nil && source.Payment().OrderID != o.ID {
		return problem.Invalid("payment_source", "belongs to another order")
	}
	o.PayWith(source)
	return nil
}

// newSource gives an order a payment source of its own.
func (c *change) newSource(o *resources.Order) {
	source := &resources.WireTransfer{Source: resources.Source{OrderID: o.ID}}
	c.Insert(source)
	o.PayWith(source)
}
