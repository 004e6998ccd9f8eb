package service

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

func (c *change) savePaymentSource(source resources.PaymentSource, edit Edit) error {
	field := "order"
	if !edit.Creates() {
		if field = c.editedTerms(source); field == "" {
			return nil
		}
	}
	order, err := c.cartOf(source.Payment().OrderID, field)
	if err != nil {
		return err
	}
	c.Touch(order) // It must not be placed meanwhile.
	if external, ok := source.(*resources.ExternalPayment); ok && c.Changed(source, "payment_source_token") {
		external.WalletEntryID, external.CustomerToken = "", ""
	}
	if !edit.Creates() {
		return nil
	}
	if source.Kind() == resources.StripePayments {
		_, err = c.stripeFor(order)
	}
	order.PayWith(source)
	return err
}

// cardSourceOf returns an order's payment source if it goes through a gateway, else nil.
func (c *change) cardSourceOf(o *resources.Order) resources.CardSource {
	source, _ := c.sourceOf(o).(resources.CardSource)
	return source
}

func (c *change) sourceOf(o *resources.Order) resources.PaymentSource {
	if o.PaymentSourceDetails == nil {
		return nil
	}
	for _, record := range c.Find(resources.Catalog.Kind(o.PaymentSourceDetails.Type), "id", o.PaymentSourceID) {
		source, _ := record.(resources.PaymentSource)
		return source
	}
	return nil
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
	if c.Changed(o, "customer_id") && c.Before(o, "customer_id") != nil {
		c.dropWalletSources(o)
	}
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

// dropWalletSources keeps one customer's cards from passing to the next with a cart.
func (c *change) dropWalletSources(o *resources.Order) {
	for _, kind := range resources.Orders.Relationship("payment_source").Targets {
		for _, record := range c.Find(kind, "order_id", o.ID) {
			if source, ok := record.(resources.CardSource); ok && source.Payment().WalletEntryID != "" {
				if c.Delete(source); o.PaymentSourceID == source.Head().ID {
					o.PayWith(nil)
				}
			}
		}
	}
}

// payAs gives a target order its subscription's way to pay.
func (c *change) payAs(o *resources.Order, s *resources.Subscription) {
	if method := unit.Get[*resources.PaymentMethod](c, s.PaymentMethodID); method != nil {
		c.newSource(o, method, unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID))
	}
}

// newSource gives an order a payment source of its own, with a copy of the entry's tokens.
func (c *change) newSource(o *resources.Order, method *resources.PaymentMethod, entry *resources.CustomerPaymentSource) {
	source, _ := resources.Catalog.Kind(method.SourceType).New().(resources.PaymentSource)
	source.Payment().OrderID = o.ID
	if card, ok := source.(resources.CardSource); ok && entry != nil {
		card.UseCard(resources.Card{CustomerToken: entry.CustomerToken, Token: entry.Token})
		source.Payment().WalletEntryID = entry.ID
	}
	c.Insert(source)
	o.PayWith(source)
}
