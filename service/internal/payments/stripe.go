package payments

import (
	"cmp"
	"context"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// StripeFor returns the account that a cart would be paid through.
func StripeFor(c *change.Change, o *resources.Order) (*resources.StripeGateway, error) {
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	if method == nil || method.SourceType != resources.StripePayments.Type {
		return nil, problem.Invalid("order", "needs a payment method of a Stripe gateway first")
	}
	if o.SKUsCount == 0 {
		return nil, problem.Invalid("order", "has nothing to pay yet; add its line items first")
	}
	gateway := unit.Get[*resources.StripeGateway](c, method.GatewayID)
	if gateway == nil {
		return nil, change.NotFound(resources.StripeGateways, method.GatewayID)
	}
	return gateway, nil
}

// NeedsIntent reports whether saving a record has to be followed by PrepareIntent.
func NeedsIntent(record schema.Record, edit change.Edit) bool {
	source, ok := record.(*resources.StripePayment)
	return ok && source.WalletEntryID == "" && (edit.Creates() && source.StripeID == "" || edit.Asks("_update"))
}

// PrepareIntent gives a saved Stripe payment a PaymentIntent for its order's total.
func (g Caller) PrepareIntent(ctx context.Context, id string) (schema.Record, error) {
	c := g.Shop.Look(ctx)
	source := unit.Get[*resources.StripePayment](c, id)
	if source == nil {
		return nil, c.Result(change.NotFound(resources.StripePayments, id))
	}
	order := unit.Get[*resources.Order](c, source.OrderID)
	if order == nil {
		return nil, c.Result(change.NotFound(resources.Orders, source.OrderID).At("order"))
	}
	gateway, gatewayErr := StripeFor(c, order)
	customer := stripeCustomerOf(c, order)
	if err := c.Result(cmp.Or(order.CheckEditable("order"), gatewayErr)); err != nil {
		return nil, err
	}
	free := order.TotalWithTaxes == 0
	if source.StripeID != "" && source.Setup != free {
		return nil, problem.Invalid("_update", "the order's total has changed to or from zero; create a new Stripe payment")
	}
	intent, verdict := g.Client.Prepare(ctx, gateway, source, order, customer)
	if err := intentRefusal(verdict); err != nil {
		return nil, err
	}
	err := g.Shop.Commit(ctx, access.System, func(c *change.Change) error {
		source = unit.Get[*resources.StripePayment](c, id)
		if source == nil {
			return change.NotFound(resources.StripePayments, id)
		}
		if source.StripeID == "" {
			source.Setup = free
			source.StripeID, source.ClientSecret, source.PublishableKey = intent.ID, intent.ClientSecret, gateway.PublishableKey
		}
		return nil
	})
	return source, err
}

func intentRefusal(v resources.Verdict) error {
	switch v.Outcome {
	case resources.Succeeded:
		return nil
	case resources.Declined:
		return problem.Invalid("order", "Stripe refuses it: %s", v.Explain())
	}
	return problem.New(problem.Unavailable, "Stripe did not make the PaymentIntent (%s); nothing was charged, so try again", v.Message)
}

// stripeCustomerOf returns the Stripe customer that the wallet already has, but never to a guest who only typed an email.
func stripeCustomerOf(c *change.Change, o *resources.Order) string {
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "customer_id", o.CustomerID) {
		if !o.Guest && entry.PaymentMethodID == o.PaymentMethodID && entry.CustomerToken != "" {
			return entry.CustomerToken
		}
	}
	return ""
}
