package web

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/schema"
)

const (
	paymentsPath = "/admin/settings/payments"
	gatewaysPath = "/admin/settings/gateways/"
)

// till is how a shop is set up to be paid.
type till struct {
	markets  outlets
	methods  []*resources.PaymentMethod
	manual   []*resources.ManualGateway
	stripe   []*resources.StripeGateway
	external []*resources.ExternalGateway
}

func paymentsPage(v *visit) view {
	t := till{v.outlets(), all[*resources.PaymentMethod](v, nil), all[*resources.ManualGateway](v, nil), all[*resources.StripeGateway](v, nil), all[*resources.ExternalGateway](v, nil)}
	return view{template: "payments", Title: "Payments", Section: "/settings", Data: struct {
		Methods, Gateways *table
		Offers            []gatewayOffer
	}{v.methodsTable(t), v.gateways(t), v.gatewayOffers(t)}}
}

// playsBank reports whether a gateway calls nothing, so that a test shop's own card page stands in for it.
func (v *visit) playsBank(g *resources.ExternalGateway) bool {
	return v.TestMode && g.AuthorizeURL == "" && g.SessionURL == ""
}

// gateways lists those that Rondo calls, with whatever is wrong at each.
func (v *visit) gateways(till till) *table {
	t := newTable("", "Gateway", "State", "#Change")
	for _, g := range till.stripe {
		keys := v.editor("keys", g.Name, g).ask("name", "publishable_key").secret("login").secret("webhook_endpoint_secret").
			about("Leave a secret empty to keep it. Stripe's events go to " + v.origin() + resources.StripeEventsPath + g.ID)
		warning := g.Warning
		if g.EventSecret == "" {
			warning = cmp.Or(warning, "it hears of no disputes or refunds at Stripe until it has a webhook's signing secret")
		}
		v.addGateway(t, g, cell{Text: g.Name, Note: "Stripe"}, warning, append([]*form{keys}, v.idleGatewayControls(till, g, g.Name)...)...)
	}
	for _, g := range till.external {
		name := cell{Text: g.Name, Note: "Your own", Href: gatewaysPath + g.ID}
		if g.SetsTotal {
			name.Note = "Your own, and prices each order itself"
		} else if v.playsBank(g) {
			name.Note = "Moves no money"
		}
		v.addGateway(t, g, name, "", v.idleGatewayControls(till, g, g.Name)...)
	}
	return v.withoutControls(t)
}

func (v *visit) addGateway(t *table, g resources.OnlineGateway, name cell, warning string, forms ...*form) {
	state := cell{Badge: badge{"Working", "good"}}
	switch hold := g.Brake(); {
	case hold.Braked():
		state = cell{Badge: badge{"Brake on", "bad"}, Note: "Nearly all renewals were declined, so no customer has been dunned since " + v.moment(hold.BrakedAt) + "."}
		forms = append(forms, v.trigger("_lift_brake", "Lift the brake", g).about("Declines count against customers again, and they are emailed.").says("The brake is lifted."))
	case hold.Fault != "":
		state = cell{Badge: badge{"Needs mending", "bad"}, Note: capital(hold.Fault)}
	case warning != "":
		state = cell{Badge: badge{"Check it", "warn"}, Note: capital(warning) + "."}
	}
	t.add(name, state, cell{Forms: forms})
}

// idleGatewayControls are for a gateway that no payment method uses.
func (v *visit) idleGatewayControls(t till, g resources.Gateway, name string) []*form {
	if t.uses(g) {
		return nil
	}
	offer := v.form("offer"+g.Head().ID, "Offer it to customers", schema.New[*resources.PaymentMethod]()).of(name).says("Customers can pay through " + name + ".")
	offer.fixed = methodOn(g, g.Head().ID, "Card", true).Values
	return []*form{offer, v.namedRemover(name, "Orders that were paid through it can no longer be refunded from here.", g)}
}

// secret adds an input that never shows what is stored.
func (f *form) secret(name string) *form {
	in := f.Visit.newInput(f.field(name), f.record.Kind().Blank(), "")
	in.Type, in.Required = "password", in.Required && f.record.Head().ID == ""
	f.add(in).last().Value = ""
	return f
}
