package resources

import (
	"time"

	"rondo/resources/locale"
	"rondo/resources/schema"
)

// CheckoutPath starts the address of a checkout, and SignupPath that of a product's page.
const (
	CheckoutPath = "/checkout/"
	SignupPath   = "/subscribe/"
)

// checkoutURL lets whoever has it change and pay the order, so it is null for a read-only integration, and in a webhook.
var checkoutURL = schema.LookUp[schema.Link]("checkout_url").OrNull()

// Consent is what a customer has agreed to at the hosted checkout, in the words that it showed.
type Consent struct {
	AcceptedAt    time.Time `attr:"terms_accepted_at"`
	AcceptedTerms string    `attr:"accepted_terms"`
}

// Payable is a record that can have a checkout: an order or a subscription.
type Payable interface {
	schema.Record
	// AwaitsCheckout reports whether there is still something to do there.
	AwaitsCheckout() bool
	// Holder is the customer who alone can reach it, or "" for a guest's cart.
	Holder() string
}

// AwaitsCheckout implements Payable.
func (o *Order) AwaitsCheckout() bool { return o.Status == OrderDraft || o.Status == OrderPending }

// Holder implements Payable.
func (o *Order) Holder() string {
	if o.Guest {
		return ""
	}
	return o.CustomerID
}

// AwaitsCheckout implements Payable.
func (s *Subscription) AwaitsCheckout() bool { return s.Status == Pending }

// Holder implements Payable.
func (s *Subscription) Holder() string { return s.CustomerID }

// Signup is the settings of the signup pages and the checkout.
type Signup struct {
	SubscribeLabel string `attr:"subscribe_label" write:"admin" default:"Subscribe" rule:"max=100"`
	OneTimeLabel   string `attr:"one_time_label" write:"admin" default:"One-time purchase" rule:"max=100"`
	// OneTimeFirst has a product's page open with the one-time purchase chosen.
	OneTimeFirst bool `attr:"one_time_first" write:"admin"`
	// ShopTermsURL and ShopPrivacyURL are for an order that names no pages of its own.
	ShopTermsURL   string `attr:"terms_url" write:"admin" rule:"url"`
	ShopPrivacyURL string `attr:"privacy_url" write:"admin" rule:"url"`
}

// LabelsIn returns the two labels in a language. One that the merchant has changed is as they wrote it.
func (s Signup) LabelsIn(l *locale.Locale) (subscribe, oneTime string) {
	say := func(label string, usual locale.Phrase) string {
		if label == string(usual) {
			return l.Say(usual)
		}
		return label
	}
	return say(s.SubscribeLabel, locale.Phrase("Subscribe")), say(s.OneTimeLabel, locale.Phrase("One-time purchase"))
}
