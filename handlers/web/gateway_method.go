package web

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/service"
)

const (
	captureLabel     = "Take the money at once"
	captureHint      = "Otherwise it is only held on the card, until you capture each order."
	instructionsHint = "Customers see this at the checkout. Give your account details, or say that an invoice follows."
)

func (t till) uses(g resources.Gateway) bool {
	return slices.ContainsFunc(t.methods, func(m *resources.PaymentMethod) bool { return m.GatewayID == g.Head().ID })
}

// methodOn returns the edit that makes a payment method for every market. The gateway's id may be a service.Earlier.
func methodOn(g resources.Gateway, id any, name string, captures bool) service.Edit {
	return editWith(&resources.PaymentMethod{}, map[string]any{"name": name, "payment_gateway_id": id, "payment_source_type": g.Sources().Type, "auto_capture": captures})
}

func (v *visit) methodsTable(till till) *table {
	t := newTable("Customers have no way to pay yet. Add one below.", "Way to pay", "The money is", "#Fee", "#Change")
	gateways := slices.Concat(named(till.stripe, "name"), named(till.external, "name"))
	for _, m := range till.methods {
		name := cmp.Or(m.Name, "Unnamed")
		taken := cell{Text: "Held until you capture it", Note: "Through " + labelAmong(gateways, m.GatewayID)}
		switch {
		case m.Offline() && m.AutoCapture:
			taken = cell{Text: "Collected by you", Note: "Orders count as paid at once"}
		case m.Offline():
			taken = cell{Text: "Collected by you", Note: "Capture each order when it is paid"}
		case m.AutoCapture:
			taken.Text = "Taken at once"
		}
		fee := cell{Note: "None"}
		if m.Price > 0 {
			fee = cell{Text: till.markets.format(m.Price, m.Offer)}
		}
		remove := v.namedRemover(name, "Customers can no longer choose it. One that subscribers still pay with cannot be deleted.", m)
		t.add(cell{Text: name, Note: till.markets.where(m.Offer)}, taken, fee, cell{Forms: []*form{v.methodEditor(m, name, till.markets), remove}})
	}
	return v.withoutControls(t)
}

func (v *visit) methodEditor(m *resources.PaymentMethod, name string, markets outlets) *form {
	f := offerForm{v.editor("method", name, m).asks("name", "Name", "What customers see."), markets, m.Offer}
	f.askMarket()
	if len(markets) > 0 {
		f.amount("price_amount_cents", "Fee", "Added to each order, renewals too. Leave it empty for none.", unlessZero(m.Price))
	}
	if m.Offline() {
		f.asks("instructions", "How to pay", instructionsHint).asks("auto_capture", "Count each order as paid at once", "Otherwise you capture each order when its money arrives.")
	} else {
		f.asks("auto_capture", captureLabel, captureHint)
	}
	f.asks("staff_only", "Only staff can choose it", "Customers see it only on an order or a subscription that you have given it to.")
	askQuestions(f.fold("Questions for the payer", len(m.Asks()) > 0), m.Asks(), "Asked of whoever chooses it, such as a purchase order number.")
	return f.step(func(d *draft) {
		f.readMarket(d)
		f.putAmount(d, "price_amount_cents")
	})
}
