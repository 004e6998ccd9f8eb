package transfer

import (
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// readPayment finds a subscription's payment method and card, and holds its status to whether those can be charged.
func readPayment(c *change.Change, im *imported) {
	s, form := im.s, im.form
	name := form.Text("payment_method")
	method, why := named(catalogue.PaymentMethodsOf(c, s.MarketID), name, "payment method", func(m *resources.PaymentMethod) []string { return []string{m.Name, m.SourceType} })
	if method == nil {
		if s.Status != resources.Cancelled && (im.RondoID == "" || name != "") {
			form.Refuse("payment_method", "%s", why)
		}
		return
	}
	im.method, s.PaymentMethodID = method, method.ID
	if form.Text("payment_source_token") != "" {
		readCard(im)
	}
	switch chargeable := method.Offline() || im.card.Pays(method); {
	case chargeable && s.Status == resources.Pending:
		form.Refuse("status", "means that it waits for a card, and it has a way to be paid; write active or paused")
	case chargeable || s.Status != resources.Active:
	case im.card == nil:
		form.Refuse("payment_source_token", "leaves no card to charge; give the gateway's token, or the status pending")
	default:
		form.Refuse("customer_token", "must be the Stripe customer that has the card")
	}
}

func readCard(im *imported) {
	im.card = &resources.CustomerPaymentSource{Name: im.method.Name, PaymentMethodID: im.method.ID, ExpiresAt: im.form.Time("payment_source_expires_at", time.UTC)}
	readCells(im.form, im.card, cardColumns...)
	if im.card.Validate() != nil {
		im.form.Refuse("payment_source_token", "is a card number, which Rondo never takes; give the gateway's token")
		im.faults[len(im.faults)-1].Value = "****"
	}
}
