package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
)

// stripeFor returns the account that a cart would be paid through.
func (c *change) stripeFor(o *resources.Order) (*resources.StripeGateway, error) {
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	if method == nil || method.SourceType != resources.StripePayments.Type {
		return nil, problem.Invalid("order", "needs a payment method of a Stripe gateway first")
	}
	if o.SKUsCount == 0 {
		return nil, problem.Invalid("order", "has nothing to pay yet; add its line items first")
	}
	gateway := unit.Get[*resources.StripeGateway](c, method.GatewayID)
	if gateway == nil {
		return nil, notFound(resources.StripeGateways, method.GatewayID)
	}
	return gateway, nil
}

// needsIntent reports whether saving a record has to be followed by a call to Stripe.
func needsIntent(record schema.Record, edit Edit) bool {
	source, ok := record.(*resources.StripePayment)
	return ok && source.WalletEntryID == "" && (edit.Creates() && source.StripeID == "" || edit.Values[edit.Kind.Field("_update")] == true)
}

// prepareIntent gives a saved Stripe payment a PaymentIntent for its order's total.
func (s *Service) prepareIntent(ctx context.Context, id string) (schema.Record, error) {
	c := s.look(ctx)
	source := unit.Get[*resources.StripePayment](c, id)
	if source == nil {
		return nil, c.Result(notFound(resources.StripePayments, id))
	}
	order, err := c.cartOf(source.OrderID, "order")
	if err != nil {
		return nil, c.Result(err)
	}
	gateway, err := c.stripeFor(order)
	customer := c.stripeCustomerOf(order)
	if err = c.Result(err); err != nil {
		return nil, err
	}
	if source.StripeID != "" && source.Setup != (order.TotalWithTaxes == 0) {
		return nil, problem.Invalid("_update", "the order's total has changed to or from zero; create a new Stripe payment")
	}
	intent, verdict := s.payments.Prepare(ctx, gateway, source, order, customer)
	switch verdict.Outcome {
	case resources.Succeeded:
	case resources.Declined:
		return nil, problem.Invalid("order", "Stripe refuses it: %s", verdict.Explain())
	default:
		return nil, problem.New(problem.Unavailable, "Stripe did not make the PaymentIntent (%s); nothing was charged, so try again", verdict.Message)
	}
	err = s.commit(ctx, access.System, func(c *change) error {
		if source = unit.Get[*resources.StripePayment](c, id); source == nil {
			return notFound(resources.StripePayments, id)
		}
		if source.StripeID == "" {
			source.Setup = order.TotalWithTaxes == 0
			source.StripeID, source.ClientSecret, source.PublishableKey = intent.ID, intent.ClientSecret, gateway.PublishableKey
		}
		return nil
	})
	return source, err
}

// stripeCustomerOf returns the Stripe customer that the wallet already has, but never to a guest who only typed an email.
func (c *change) stripeCustomerOf(o *resources.Order) string {
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "customer_id", o.CustomerID) {
		if !o.Guest && entry.PaymentMethodID == o.PaymentMethodID && entry.CustomerToken != "" {
			return entry.CustomerToken
		}
	}
	return ""
}
