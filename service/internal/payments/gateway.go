// Package payments owns gateways, saved cards, payment sources, and the attempts
// and transactions that move an order's money. It makes the calls to gateways.
// It returns a definite answer, or a replaced card, as news: what that means for
// an order or a subscription is for the rooms above.
package payments

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

var onlineKinds = []*schema.Kind{resources.ExternalGateways, resources.StripeGateways}

// Gateway returns the online gateway with this id, or nil.
func Gateway(c *change.Change, id string) resources.OnlineGateway {
	for _, kind := range onlineKinds {
		for _, record := range c.Find(kind, "id", id) {
			gateway, _ := record.(resources.OnlineGateway)
			return gateway
		}
	}
	return nil
}

// Gateways returns every online gateway.
func Gateways(c *change.Change) (all []resources.OnlineGateway) {
	for _, kind := range onlineKinds {
		all = append(all, schema.Typed[resources.OnlineGateway](c.Query(store.Query{Kind: kind}))...)
	}
	return all
}

// SaveGateway checks a gateway's URLs and the look of its keys, makes or rotates its secret, and lifts its brake if asked.
func SaveGateway(c *change.Change, gateway resources.OnlineGateway, edit change.Edit) error {
	if gateway.Brake().AskLift {
		liftBrake(c, gateway, "the merchant asked")
	}
	problems := problem.Of(saveSecret(c, gateway, edit))
	if stripe, ok := gateway.(*resources.StripeGateway); ok {
		if c.Changed(stripe, "login", "publishable_key") {
			problems.Add(problem.Of(stripe.CheckKeys(c.Shop.TestMode))...)
		}
		problems.Add(problem.Of(stripe.CheckEventSecret())...)
	}
	for _, f := range edit.Kind.Fields {
		if f.Rules.Format == "url" {
			problems.Add(change.CheckURL(c, gateway, f.Name))
		}
	}
	return problems.Err()
}

// saveSecret gives a Stripe gateway's old webhook secret an overlap only if that is asked for.
func saveSecret(c *change.Change, gateway resources.OnlineGateway, edit change.Edit) error {
	switch g := gateway.(type) {
	case *resources.ExternalGateway:
		if !edit.Creates() {
			return g.Rotate(&g.SharedSecret, c.RealTime())
		}
		g.SharedSecret = resources.NewSigningSecret()
	case *resources.StripeGateway:
		old, _ := c.Before(g, "webhook_endpoint_secret").(string)
		if old == "" || old == g.EventSecret {
			return g.MoveOverlap(c.RealTime())
		}
		g.Overlap = cmp.Or(g.Overlap, new(int64(0)))
		g.Retire(old, c.RealTime())
	}
	return nil
}

// SaveMethod holds a payment method to the type of source that its gateway takes.
func SaveMethod(c *change.Change, method *resources.PaymentMethod) error {
	if gateway, ok := c.Related(method, "payment_gateway").(resources.Gateway); ok && gateway.Sources().Type != method.SourceType {
		return problem.Invalid("payment_source_type", "must be %s for a gateway of type %s", gateway.Sources().Type, gateway.Kind().Type)
	}
	return catalogue.TakeMarketCurrency(c, &method.Offer)
}

// exchangesTokens reports whether a card's token at a gateway has to be exchanged for one that lasts.
func exchangesTokens(c *change.Change, gatewayID string) bool {
	gateway, ok := Gateway(c, gatewayID).(*resources.ExternalGateway)
	return ok && gateway.TokenURL != ""
}

// MinimumFor returns the least that an order's payment method can charge.
func MinimumFor(c *change.Change, o *resources.Order) int64 {
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	if method == nil || method.Offline() {
		return 0
	}
	return resources.MinimumAt(Gateway(c, method.GatewayID), o.CurrencyCode)
}

// TooSmall reports whether an order is for nothing, or for less than its gateway charges. Only a gateway that sets the total knows that of its orders.
func TooSmall(c *change.Change, o *resources.Order) bool {
	return o.TotalWithTaxes < max(MinimumFor(c, o), 1) && !SetsTotal(c, o.PaymentMethodID)
}

// SetsTotal reports whether a payment method's gateway prices its orders itself.
func SetsTotal(c *change.Change, methodID string) bool {
	method := unit.Get[*resources.PaymentMethod](c, methodID)
	if method == nil || method.SourceType != resources.ExternalPayments.Type {
		return false
	}
	gateway := unit.Get[*resources.ExternalGateway](c, method.GatewayID)
	return gateway != nil && gateway.SetsTotal
}

// KeepsPricing reports whether a subscription would, with another payment method, still have its totals set by a gateway if it has now.
func KeepsPricing(c *change.Change, s *resources.Subscription, methodID string) bool {
	return SetsTotal(c, methodID) || !SetsTotal(c, s.PaymentMethodID)
}

// PricedWhenPaid is the refusal of a customer's move to a payment method that would have Rondo's own prices.
func PricedWhenPaid(s *resources.Subscription) *problem.Problem {
	return problem.Invalid("payment_method", "subscription %s is priced when it is paid, so only the shop can move it to another way to pay", s.Number)
}

// Unpriced reports whether an order's amounts are only Rondo's own, as its gateway has yet to set them.
func Unpriced(c *change.Change, o *resources.Order) bool {
	return o.PlacedAt.IsZero() && SetsTotal(c, o.PaymentMethodID)
}
