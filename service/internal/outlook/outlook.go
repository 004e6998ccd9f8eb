// Package outlook works out what a customer is about to agree to: it plays an order, or a subscription
// that waits, forward by the workers' own rules. Each function takes a change that must be thrown away.
package outlook

import (
	"fmt"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
	"rondo/service/auth"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/renewals"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// Outlook is what a customer will be charged.
type Outlook struct {
	// Today is charged at once. Recurring has the later orders of each subscription, and Caveats say what could change those amounts.
	Today     int64
	Recurring []Series
	Caveats   []locale.Phrase
	// Promise stands for the goods and for every amount. It leaves out the dates, which move on while the customer is paying.
	Promise string
}

// Subscribes reports whether an order is a cart with something to subscribe to.
func Subscribes(c *change.Change, o *resources.Order) bool {
	return o.SubscriptionID == "" && slices.ContainsFunc(orders.Lines(c, o), func(l *resources.LineItem) bool { return l.Frequency != "" })
}

// OfOrder places an order as it stands, and follows the subscriptions that it makes. No hook is asked. method is nil if there is nothing to pay.
func OfOrder(c *change.Change, o *resources.Order, method *resources.PaymentMethod) (Outlook, error) {
	out := Outlook{Today: o.TotalWithTaxes, Promise: orders.Fingerprint(c, o)}
	if method != nil && payments.SetsTotal(c, method.ID) {
		out.note(mayChange)
	}
	if !Subscribes(c, o) {
		return out, nil
	}
	if model := catalogue.MarketModel(c, o.MarketID); model != nil {
		out.noteStart(model)
		model.BeforeSubscribeURL = ""
	}
	o.Place(c.Now)
	if err := subscriptions.CreateFromOrder(c, o); err != nil {
		return out, err
	}
	for _, s := range unit.All[*resources.Subscription](c, "source_order_id", o.ID) {
		if err := out.follow(c, s, method, time.Time{}); err != nil {
			return out, err
		}
	}
	return out, nil
}

// OfSubscription starts one that is pending, as its customer's consent would. What is then due at once counts as today's.
func OfSubscription(c *change.Change, s *resources.Subscription, method *resources.PaymentMethod) (out Outlook, err error) {
	s.AcceptedAt = c.Now
	err = out.follow(c, s, method, c.Now)
	return out, err
}

// follow adds the series of one subscription. Its orders until a time, which may be zero, are added to today's instead.
func (out *Outlook) follow(c *change.Change, s *resources.Subscription, method *resources.PaymentMethod, today time.Time) error {
	if s.Status == resources.Cancelled {
		return nil // Its first order was also its last.
	}
	model, own := catalogue.ModelOf(c, s), items.Of(c, s)
	model.GroupSameDay = false // The customer's other subscriptions are not a checkout's to show.
	out.noteTerms(c, model, own, method)
	for _, item := range own {
		out.Promise = auth.Digest(out.Promise, item.SKUCode, fmt.Sprint(item.Quantity))
	}
	endless := s.RunsRemaining == nil && s.EndsAt().IsZero() && slices.ContainsFunc(own, goesOn)
	charges, err := chargesOf(c, s, method, horizonOf(c, s, own))
	if err != nil {
		return err
	}
	more := s.Status != resources.Cancelled
	out.Promise = auth.Digest(out.Promise, resources.ChargesInWords(undated(charges), s.CurrencyCode, time.UTC, more))
	if slices.ContainsFunc(charges, func(charge resources.Charge) bool { return charge.Carried }) {
		out.note(locale.Phrase("An amount that is too small to charge is added to the next order."))
	}
	if more && len(charges) == farthest {
		out.note(mayChange)
	}
	for len(charges) > 0 && !charges[0].At.After(today) {
		out.Today, charges = out.Today+charges[0].Total, charges[1:]
	}
	if len(charges) > 0 {
		out.Recurring = append(out.Recurring, Series{charges, s.CurrencyCode, s.Location(model), more, endOf(model, endless, more)})
	}
	return nil
}

// chargesOf starts a subscription on a card that stands in for the customer's, and returns its orders.
func chargesOf(c *change.Change, s *resources.Subscription, method *resources.PaymentMethod, h horizon) ([]resources.Charge, error) {
	if method != nil {
		card := &resources.CustomerPaymentSource{CustomerID: s.CustomerID, PaymentMethodID: method.ID, CustomerToken: "trial", Token: "trial"}
		c.Insert(card)
		s.WalletEntryID, s.PaymentMethodID = card.ID, method.ID
	}
	if err := lifecycle.Activate(c, s, c.Now); err != nil {
		return nil, err
	}
	charges, err := renewals.Charges(c, s, h.reached)
	if err == nil && s.StatusReason == resources.Unfulfillable && len(charges) == 0 {
		err = problem.New(problem.Validation, "we could not send its orders as things stand; please check the address, or get in touch with the shop")
	}
	return charges, err
}

func undated(charges []resources.Charge) []resources.Charge {
	charges = slices.Clone(charges)
	for i := range charges {
		charges[i].At = time.Time{}
	}
	return charges
}
