package web

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

func paymentsPage(v *visit) view {
	return view{template: "list", Title: "Payments", Section: "/settings", Data: list{Actions: []*form{v.connectStripe()}, Table: v.gateways()}}
}

// gateways lists those that Rondo calls, with whatever is wrong at each.
func (v *visit) gateways() *table {
	t := newTable("No card gateway yet.", "Gateway", "State", "#Change")
	for _, g := range all[*resources.StripeGateway](v, nil) {
		keys := v.editor("keys", g.Name, g).ask("name", "publishable_key").secret("login").secret("webhook_endpoint_secret").
			about("Leave a secret empty to keep it. Stripe's events go to " + v.origin() + resources.StripeEventsPath + g.ID)
		warning := g.Warning
		if g.EventSecret == "" {
			warning = cmp.Or(warning, "it hears of no disputes or refunds at Stripe until it has a webhook's signing secret")
		}
		v.addGateway(t, g, cell{Text: g.Name, Note: "Stripe"}, warning, keys)
	}
	for _, g := range all[*resources.ExternalGateway](v, nil) {
		name := cell{Text: g.Name, Note: "External"}
		if g.SetsTotal {
			name.Note = "External, and prices each order itself"
		}
		v.addGateway(t, g, name, "")
	}
	if v.ReadOnly() {
		t.Headings = t.Headings[:2]
	}
	return t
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

// secret adds an input that never shows what is stored.
func (f *form) secret(name string) *form {
	in := f.Visit.newInput(f.field(name), f.record.Kind().Blank(), "")
	in.Type, in.Required = "password", in.Required && f.record.Head().ID == ""
	f.add(in).last().Value = ""
	return f
}

// connectStripe makes a gateway, and a payment method on it for every market.
func (v *visit) connectStripe() *form {
	gateway := schema.New[*resources.StripeGateway]()
	f := v.form("stripe", "Connect Stripe", gateway).dialog("Connect Stripe", "Connect").set("name", "Stripe").secret("login").ask("publishable_key").
		add(&input{Name: "auto_capture", Label: labelOf("auto_capture"), Type: "checkbox", Value: "true"}).
		says("Stripe is connected. Now press Edit beside it, to set up its webhook.")
	f.do = func(edit service.Edit) (schema.Record, error) {
		made, err := v.save(edit)
		if err != nil {
			return nil, err
		}
		method := v.form("method", "", schema.New[*resources.PaymentMethod]()).set("name", "Card").set("payment_gateway_id", made.Head().ID).
			set("payment_source_type", resources.StripePayments.Type).set("auto_capture", v.PostForm.Get("auto_capture") != "")
		method.withdraw()
		return v.save(method.read(nil))
	}
	return f
}
