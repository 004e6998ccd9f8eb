package resources

import (
	"time"

	"rondo/resources/schema"
)

// PaymentSource is how one order is paid.
type PaymentSource interface {
	schema.Record
	Payment() *Source
}

// CardSource is a payment source that goes through a gateway.
type CardSource interface {
	PaymentSource
	Card() Card
	UseCard(Card)
}

// Card is a gateway's tokens for a way to pay, never its number.
type Card struct {
	Name          string    `json:"name,omitempty"`
	CustomerToken string    `json:"customer_token,omitempty"`
	Token         string    `json:"token,omitempty"`
	ExpiresAt     time.Time `json:"expires_at,omitzero"`
	Brand         string    `json:"brand,omitempty"`
	Last4         string    `json:"last4,omitempty"`
}

// EndOfMonth returns when a card expires that has a month and a year printed on it, or the zero time if those are none.
func EndOfMonth(month, year int64) time.Time {
	if month < 1 || month > 12 || year < 1970 || year > 9998 {
		return time.Time{}
	}
	return time.Date(int(year), time.Month(month)+1, 1, 0, 0, 0, 0, time.UTC)
}

// Source holds what every type of payment source has.
type Source struct {
	schema.Base
	OrderID string `rel:"order>orders" write:"shopper,once" rule:"required" gone:"delete"`
	// Instrument is replaced, never edited.
	Instrument *Instrument `attr:"payment_instrument" personal:"clear"`
	// WalletEntryID is the entry that the source was taken from, or saved to.
	WalletEntryID string `db:"wallet_entry_id"`
	// SessionID is the payment session in which the customer gave the card.
	SessionID string `db:"session_id"`
}

// Payment implements PaymentSource.
func (s *Source) Payment() *Source { return s }

func sourceKind(typ, about string, computed ...schema.Computed) schema.Kind {
	return schema.Kind{
		Type: typ, About: about + " Creating one makes it its order's payment_source.",
		Ops: schema.All, Guests: schema.ByID, Customers: schema.All,
		PartOf: "order", Computed: computed,
		Indexes: []schema.Index{schema.By("order_id")},
	}
}

// WireTransfer is an offline payment.
type WireTransfer struct{ Source }

// WireTransfers declares WireTransfer.
var WireTransfers = schema.Declare[*WireTransfer](sourceKind("wire_transfers", "An offline payment."))

// Kind implements schema.Record.
func (*WireTransfer) Kind() *schema.Kind { return WireTransfers }

// ExternalPayment is a payment through an external gateway.
type ExternalPayment struct {
	Source
	Token         string        `attr:"payment_source_token" write:"shopper" read:"payer" rule:"required,max=2048" secret:"text" personal:"blank"`
	CustomerToken string        `attr:"customer_token" read:"owner" secret:"text" personal:"clear"`
	Options       schema.Object `attr:"options" write:"shopper" read:"payer" rule:"max=65536" personal:"clear"`
}

// ExternalPayments declares ExternalPayment.
var ExternalPayments = schema.Declare[*ExternalPayment](sourceKind("external_payments", "A payment through an external gateway."))

// Kind implements schema.Record.
func (*ExternalPayment) Kind() *schema.Kind { return ExternalPayments }

// Validate implements schema.Validator.
func (p *ExternalPayment) Validate() error { return checkToken(p.Token) }

// Card implements CardSource.
func (p *ExternalPayment) Card() Card { return Card{CustomerToken: p.CustomerToken, Token: p.Token} }

// UseCard implements CardSource.
func (p *ExternalPayment) UseCard(card Card) {
	p.CustomerToken, p.Token = card.CustomerToken, card.Token
}

// StripePayment is a Stripe PaymentIntent.
type StripePayment struct {
	Source
	StripeID         string        `attr:"stripe_id"`
	ClientSecret     string        `attr:"client_secret" read:"payer" secret:"text" personal:"clear"`
	PublishableKey   string        `attr:"publishable_key"`
	Options          schema.Object `attr:"options" write:"shopper" read:"payer" rule:"max=65536" personal:"clear"`
	ConnectedAccount string        `attr:"connected_account"`
	ReturnURL        string        `attr:"return_url" write:"shopper" rule:"url" personal:"clear"`
	Saved            Card          `db:"card" secret:"token,customer_token" personal:"clear"`
	// Setup is true if StripeID is a SetupIntent, which saves the card of a free order.
	Setup bool `db:"setup"`
	// Amount is the order's total when the intent was made, or last updated.
	Amount *int64 `db:"amount"`

	AskUpdate bool `input:"_update" write:"shopper"`
}

// StripePayments declares StripePayment.
var StripePayments = schema.Declare[*StripePayment](sourceKind("stripe_payments",
	"A Stripe PaymentIntent, for the storefront to confirm with client_secret.", schema.LookUp[bool]("mismatched_amounts")))

// Kind implements schema.Record.
func (*StripePayment) Kind() *schema.Kind { return StripePayments }

// Card implements CardSource.
func (p *StripePayment) Card() Card { return p.Saved }

// UseCard implements CardSource.
func (p *StripePayment) UseCard(card Card) { p.Saved = card }
