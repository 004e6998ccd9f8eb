package web

import (
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// gatewayOffer is a way to be paid that a shop can add, by a form or on another page.
type gatewayOffer struct {
	Title, About string
	Form         *form
	Link         fact
}

func (v *visit) gatewayOffers(t till) (offers []gatewayOffer) {
	if v.ReadOnly() {
		return nil
	}
	hasTestCards := slices.ContainsFunc(t.external, v.playsBank)
	if v.TestMode && !hasTestCards {
		offers = append(offers, gatewayOffer{Title: "Test cards", About: "Try the checkout, renewals and refunds with made-up cards. No money moves.", Form: v.addTestCards()})
	}
	return append(offers,
		gatewayOffer{Title: "Stripe", About: "Take cards on Stripe’s own page, and have renewals charged by themselves.", Form: v.connectStripe()},
		gatewayOffer{Title: "Bank transfer or invoice", About: "Orders go through at once, and you collect the money yourself.", Form: v.addBankTransfer(t)},
		gatewayOffer{Title: "Your own gateway", About: "For developers: your own endpoints, in front of any payment provider.", Link: fact{Text: "Add your own gateway", Href: gatewaysPath + fresh}})
}

// withCardMethod has the form of a new gateway make a payment method on it too, for every market.
func withCardMethod(f *form, g resources.Gateway) *form {
	f.own(&input{Name: "auto_capture", Label: captureLabel, Hint: captureHint, Type: "checkbox", Value: "true"})
	return f.along(func() []service.Edit {
		return []service.Edit{methodOn(g, service.Earlier(0), "Card", f.typed("auto_capture") != "")}
	})
}

func (v *visit) connectStripe() *form {
	g := schema.New[*resources.StripeGateway]()
	f := v.form("stripe", "Connect Stripe", g).dialog("Connect Stripe", "Connect").set("name", "Stripe").secret("login").
		asks("publishable_key", "Publishable key", "Needed only for a card form in your own storefront.").
		says("Stripe is connected. Now press Edit beside it under Gateways, to set up its webhook.")
	return withCardMethod(f, g)
}

func (v *visit) addTestCards() *form {
	g := schema.New[*resources.ExternalGateway]()
	return v.form("test_cards", "Add test cards", g).tone("primary").set("name", "Test cards").set("partial_refunds", true).says("Customers can now pay with test cards.").
		along(func() []service.Edit { return []service.Edit{methodOn(g, service.Earlier(0), "Test card", true)} })
}

// addBankTransfer makes an offline gateway only for the first such method, as one serves them all.
func (v *visit) addBankTransfer(t till) *form {
	method := schema.New[*resources.PaymentMethod]()
	method.Name = "Bank transfer"
	f := v.form("bank", "Add bank transfer", method).dialog("Bank transfer or invoice", "Save").set("payment_source_type", resources.WireTransfers.Type).
		asks("name", "Name", "What customers see.").says("Customers can now choose it at the checkout.")
	f.last().Required = true
	f.asks("instructions", "How to pay", instructionsHint)
	if len(t.manual) > 0 {
		return f.set("payment_gateway_id", t.manual[0].ID)
	}
	f.set("payment_gateway_id", service.Earlier(0))
	f.do = func(edit service.Edit) (schema.Record, error) {
		gateway := editWith(&resources.ManualGateway{}, map[string]any{"name": "Offline"})
		gateway.Key = edit.Key
		return v.site.Service.SaveAll(v.Context(), v.who, gateway, edit)
	}
	return f
}
