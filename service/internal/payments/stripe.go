package payments

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"rondo/gateways/payment"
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
	if err := g.refusalOf(ctx, gateway.ID, verdict); err != nil {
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
			source.ConnectedAccount = gateway.ConnectedAccount
		}
		source.Amount = &order.TotalWithTaxes
		return nil
	})
	return source, err
}

// refusalOf says why a gateway has not prepared a payment. The merchant is told of a fault, and the shopper is spared it.
func (g Caller) refusalOf(ctx context.Context, gatewayID string, v resources.Verdict) error {
	switch {
	case v.Outcome == resources.Succeeded:
		return nil
	case v.Outcome == resources.Declined:
		return problem.Invalid("order", "the payment gateway refuses it: %s", v.Plain().Explain())
	case !v.Fault:
		return problem.New(problem.Unavailable, "the payment gateway gave no clear answer (%s); nothing was charged, so try again", v.Message)
	}
	err := g.Shop.Commit(ctx, access.System, func(c *change.Change) error {
		ReportFault(c, gatewayID, v)
		return nil
	})
	return cmp.Or[error](err, problem.New(problem.Unavailable, "the shop cannot take payments at the moment, and its gateway's fault says why; nothing was charged"))
}

// stripeCustomerOf returns the Stripe customer that the wallet already has, but never to a guest who only typed an email.
func stripeCustomerOf(c *change.Change, o *resources.Order) string {
	if o.Guest {
		return ""
	}
	return customerAtGateway(c, o.CustomerID, o.PaymentMethodID)
}

// customerAtGateway returns the gateway's token for a customer, from their newest card.
func customerAtGateway(c *change.Change, customerID, methodID string) string {
	for _, entry := range slices.Backward(unit.All[*resources.CustomerPaymentSource](c, "customer_id", customerID)) {
		if entry.PaymentMethodID == methodID && entry.CustomerToken != "" {
			return entry.CustomerToken
		}
	}
	return ""
}

// CheckKey asks Stripe about a new key, before the edit that gives it is saved. It adds to the edit the warning that is left.
func (g Caller) CheckKey(ctx context.Context, who access.Caller, edit change.Edit) error {
	trial := g.Shop.Trial(ctx, who)
	gateway, err := change.Save(trial, edit, func(c *change.Change, gateway *resources.StripeGateway, edit change.Edit) error {
		return SaveGateway(c, gateway, edit)
	})
	if err := trial.Result(err); err != nil || !edit.Gives("login") && !trial.Changed(gateway, "api_url") {
		return err
	}
	warning, err := g.Client.CheckKey(ctx, gateway)
	switch {
	case errors.Is(err, payment.ErrWrongAccount):
		return problem.Invalid("connected_account", "%v", err)
	case err != nil:
		return problem.Invalid("login", "%v", err)
	case trial.Changed(gateway, "login"):
		edit.Values[edit.Kind.Field("fault")] = nil // It was met with the old key.
	}
	if gateway.UsesTestKey() && !g.Shop.TestMode {
		warning = strings.TrimSuffix("this is a test key in a live shop, so orders are placed and no real money is taken; "+warning, "; ")
	}
	edit.Values[edit.Kind.Field("warning")] = nil
	if warning != "" {
		g.Shop.Log.Warn("a Stripe gateway was saved with a warning", "warning", warning)
		edit.Values[edit.Kind.Field("warning")] = strings.ToValidUTF8(warning[:min(len(warning), 255)], "")
	}
	return nil
}
