package transfer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/intake/layout"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

// readPayment finds a subscription's payment method and card, and holds its status to whether those can be charged.
func (job *importJob) readPayment(c *change.Change, im *imported) {
	s, form := im.s, im.form
	if job.isForeign() && s.Status == resources.Cancelled {
		return
	}
	gateway := im.gateway()
	method, why := job.methodOf(c, s.MarketID, form.Text("payment_method"), gateway)
	switch {
	case why == "":
	case job.isForeign() && im.runsAgain():
		form.Refuse(cmp.Or(columnIfSet(im, "payment_method"), "gateway"), "%s", why)
		return
	case !job.isForeign():
		if s.Status != resources.Cancelled && (im.RondoID == "" || form.Text("payment_method") != "") {
			form.Refuse("payment_method", "%s", why)
		}
		return
	}
	if method != nil {
		im.method, s.PaymentMethodID = method, method.ID
		if form.Text("payment_source_token") != "" && (!job.isForeign() || gateway != layout.ByHand && !method.Offline()) {
			readCard(im)
		}
	}
	lost := job.checkCard(im)
	if im.card != nil && im.RondoID == "" && im.runsAgain() && resources.Reached(im.card.ExpiresAt, job.began) {
		im.notice("has a card that has expired, which its bank may decline")
	}
	switch chargeable := method != nil && (method.Offline() || im.card.Pays(method)); {
	case chargeable && s.Status == resources.Pending:
		form.Refuse("status", "means that it waits for a card, and it has a way to be paid; write active or paused")
	case chargeable:
	case job.isForeign() || lost != "":
		awaitCard(c, im, cmp.Or(lost, whyNoCard(im, gateway)))
	case s.Status != resources.Active:
	case im.card == nil:
		form.Refuse("payment_source_token", "leaves no card to charge; give the gateway's token, or the status pending")
	default:
		form.Refuse("customer_token", "must be the Stripe customer that has the card")
	}
}

// gateway is how the other system has it paid.
func (im *imported) gateway() string {
	if im.payer.ByHand {
		return layout.ByHand
	}
	return im.form.Text("gateway")
}

func columnIfSet(im *imported, column string) string {
	if im.form.Text(column) == "" {
		return ""
	}
	return column
}

// methodOf returns the payment method that a row names, or that stands for another system's gateway, or else what is wrong.
// A gateway that the shop has nothing for gives neither.
func (job *importJob) methodOf(c *change.Change, marketID, name, gateway string) (*resources.PaymentMethod, string) {
	methods, namesOf := catalogue.PaymentMethodsOf(c, marketID), func(m *resources.PaymentMethod) []string { return []string{m.Name, m.SourceType} }
	for theirs, ours := range job.PaymentMethods {
		if ours != "" && strings.EqualFold(theirs, cmp.Or(name, gateway)) {
			return named(methods, ours, "payment method", namesOf)
		}
	}
	if name != "" || !job.isForeign() {
		return named(methods, name, "payment method", namesOf)
	}
	kind := map[string]string{layout.ByHand: "offline payment method", layout.Stripe: "Stripe payment method"}[gateway]
	methods = slices.DeleteFunc(methods, func(m *resources.PaymentMethod) bool { return !standsFor(m, gateway) })
	if len(methods) == 0 && kind == "" {
		return nil, ""
	}
	method, why := named(methods, "", cmp.Or(kind, "payment method"), namesOf)
	switch {
	case len(methods) == 0:
		why = fmt.Sprintf(`needs the market's %s, and it has none; create one first, or name another with --payment-method "%s=NAME"`, kind, gateway)
	case method == nil:
		why += fmt.Sprintf(`, with --payment-method "%s=NAME"`, gateway)
	}
	return method, why
}

func standsFor(m *resources.PaymentMethod, gateway string) bool {
	switch gateway {
	case "":
		return false
	case layout.ByHand:
		return m.Offline()
	case layout.Stripe:
		return m.SourceType == resources.StripePayments.Type
	}
	return strings.EqualFold(m.Reference, gateway)
}

func whyNoCard(im *imported, gateway string) string {
	if im.method == nil && im.form.Text("payment_source_token") != "" && gateway != "" {
		return fmt.Sprintf(`is paid through %s. If one of your payment methods can charge its tokens, name it with --payment-method "%[1]s=NAME"; as it is, it has no card`, plain(problem.Clip(gateway)))
	}
	return "has no card that Rondo can charge"
}

// awaitCard has a subscription without a usable card wait for one, unless it will never need one.
func awaitCard(c *change.Change, im *imported, why string) {
	s := im.s
	im.card = nil
	switch free := s.Subtotal == 0 && im.stated != nil && im.stated.total == 0; {
	case free:
		im.method, s.PaymentMethodID = nil, ""
		return
	case !im.runsAgain():
		return
	case im.method == nil:
		if method := payments.MethodForSessions(c, "", s.MarketID); method != nil {
			s.PaymentMethodID = method.ID
		}
	}
	if s.Status == resources.Active {
		s.Status, why = resources.Pending, why+", so it is pending until the customer adds one"
	}
	im.method = nil
	im.notice(why)
}

func readCard(im *imported) {
	im.card = &resources.CustomerPaymentSource{Name: im.method.Name, PaymentMethodID: im.method.ID, ExpiresAt: im.form.Time("payment_source_expires_at", time.UTC)}
	readCells(im.form, im.card, cardColumns...)
	if im.card.Validate() != nil {
		im.form.Refuse("payment_source_token", "is a card number, which Rondo never takes; give the gateway's token")
		im.faults[len(im.faults)-1].Value = "****"
	}
	if known := im.payer.Card; known != nil && known.Token == im.card.Token {
		describeCard(im.card, known)
	}
}

// describeCard gives a new wallet entry what Stripe has said of its card.
func describeCard(entry *resources.CustomerPaymentSource, card *resources.Card) {
	entry.Name, entry.ExpiresAt, entry.Brand, entry.Last4 = cmp.Or(card.Name, entry.Name), cmp.Or(card.ExpiresAt, entry.ExpiresAt), card.Brand, card.Last4
}
