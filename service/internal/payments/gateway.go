// Package payments owns gateways, saved cards, payment sources, and the attempts
// and transactions that move an order's money. It makes the calls to gateways.
// It returns a definite answer, or a replaced card, as news: what that means for
// an order or a subscription is for the rooms above.
package payments

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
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

// SaveGateway checks a gateway's URLs, and gives a new external one its secret.
func SaveGateway(c *change.Change, gateway resources.OnlineGateway, edit change.Edit) error {
	if external, ok := gateway.(*resources.ExternalGateway); ok && edit.Creates() {
		external.SharedSecret = resources.NewSigningSecret()
	}
	var problems problem.List
	for _, f := range edit.Kind.Fields {
		if f.Rules.Format == "url" {
			problems.Add(change.CheckURL(c, gateway, f.Name))
		}
	}
	return problems.Err()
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
