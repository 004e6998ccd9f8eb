package resources

import (
	"strings"
	"time"

	"rondo/resources/schema"
)

// SessionStatus is how far a payment session has come.
type SessionStatus string

// The statuses of a payment session. It is pending until its gateway has made the page, and
// voiding while a payment that came too late for its order is given back.
const (
	SessionPending   SessionStatus = "pending"
	SessionOpen      SessionStatus = "open"
	SessionCompleted SessionStatus = "completed"
	SessionExpired   SessionStatus = "expired"
	SessionVoiding   SessionStatus = "voiding"
	SessionVoided    SessionStatus = "voided"
)

// SessionPath and a payment session's id start the addresses of its pages.
const SessionPath = "/pay/"

const (
	// SessionLife is how long a customer has on the gateway's page.
	SessionLife = time.Hour
	// mostLooks is how often the gateway is asked about a session that never ends there, over about three weeks.
	mostLooks = 14
)

// PaymentSession is a visit to a gateway's page, where a customer pays an order or saves a card.
type PaymentSession struct {
	schema.Base
	Status SessionStatus `attr:"status" default:"pending" rule:"oneof=pending|open|completed|expired|voiding|voided"`
	// Mode is payment, or setup if nothing is charged.
	Mode         string    `attr:"mode" rule:"oneof=payment|setup"`
	URL          string    `attr:"url" read:"payer" personal:"blank"`
	ReturnURL    string    `attr:"return_url" write:"shopper,once" rule:"required,url" personal:"clear"`
	ResumeURL    string    `attr:"resume_url" read:"payer"`
	Amount       int64     `attr:"amount_cents"`
	CurrencyCode string    `attr:"currency_code"`
	ExpiresAt    time.Time `attr:"expires_at"`
	// Message is why its payment was given back.
	Message string `attr:"message"`
	// Token is the gateway's id of the session, and PaymentToken that of what was paid in it.
	Token        string `attr:"token" read:"staff"`
	PaymentToken string `attr:"transaction_token" read:"staff"`

	OrderID         string `rel:"order>orders" write:"shopper,once"`
	SubscriptionID  string `rel:"order_subscription>order_subscriptions" write:"customer,once"`
	CustomerID      string `rel:"customer>customers" write:"customer,once"`
	PaymentMethodID string `rel:"payment_method>payment_methods" write:"shopper,once"`
	WalletEntryID   string `rel:"customer_payment_source>customer_payment_sources"`

	GatewayID string `db:"gateway_id"`
	// Fingerprint is that of the order as the customer was asked to pay it.
	Fingerprint string `db:"fingerprint"`
	// Promise stands for the amounts that the hosted checkout showed, later ones too. Any other session has none.
	Promise string `db:"promise"`
	// LanguageCode is the one for the gateway's page. With none, the gateway goes by the browser.
	LanguageCode string `db:"language_code"`
	// Subscribes is true if the order's subscriptions are to be made once it is placed.
	Subscribes bool   `db:"subscribes"`
	Actor      string `db:"actor"`
	// FailedRefund is the gateway's id of the last refund of its payment that the merchant was told has failed.
	FailedRefund string `db:"failed_refund"`
	// Card is the one that the customer gave.
	Card Card `db:"card" secret:"token,customer_token" personal:"clear"`
	// BuiltIn is true if a test shop's own card page stands in for the gateway's. Token is then the secret in its address.
	BuiltIn bool `db:"built_in"`
	// Looks counts the times that the workers have asked the gateway, and DueAt is the next.
	Looks int64     `db:"looks"`
	DueAt time.Time `db:"due_at"`

	AskSubscriptions bool `input:"_create_subscriptions" write:"shopper"`
}

// PaymentSessions declares PaymentSession.
var PaymentSessions = schema.Declare[*PaymentSession](schema.Kind{
	Type:  "payment_sessions",
	About: "Gives the url of a gateway's page, where a customer pays an order, or saves a card for a subscription or for their wallet.",
	Ops:   schema.Browse | schema.Create, Guests: schema.Read | schema.Create, Customers: schema.Browse | schema.Create,
	Related: []*schema.Relationship{events()},
	Indexes: []schema.Index{schema.By("due_at"), schema.By("order_id"), schema.By("customer_id")},
})

// Kind implements schema.Record.
func (*PaymentSession) Kind() *schema.Kind { return PaymentSessions }

// Pays reports whether the customer pays in the session, rather than only saving a card.
func (s *PaymentSession) Pays() bool { return s.Mode == "payment" }

// Awaited reports whether a result would still be taken. One that comes after the session has expired is.
func (s *PaymentSession) Awaited() bool { return s.Status == SessionOpen || s.Status == SessionExpired }

// Destination returns return_url, with the session's id in place of any {id}.
func (s *PaymentSession) Destination() string { return strings.ReplaceAll(s.ReturnURL, "{id}", s.ID) }

// LookLater sets when to ask the gateway again: after two minutes, and then twice as long each time.
// It reports false if that has been done often enough. Money that is to be given back is never given up on.
func (s *PaymentSession) LookLater(now time.Time) bool {
	s.DueAt = now.Add(2 * time.Minute << min(s.Looks, mostLooks))
	s.Looks++
	if s.Status == SessionVoiding {
		s.DueAt = Earliest(s.DueAt, now.Add(time.Hour))
		return true
	}
	return s.Looks <= mostLooks
}

// AwaitsPage reports whether the session has no page, and can still get one when its request is sent again. That lasts about an hour.
func (s *PaymentSession) AwaitsPage() bool { return s.URL == "" && s.Looks <= 5 }

// End gives the session a status in which the workers have nothing more to do.
func (s *PaymentSession) End(status SessionStatus) { s.Status, s.DueAt = status, time.Time{} }

// SessionResult is what a gateway says of a payment session. Until that has ended there, its status is open.
type SessionResult struct {
	Status SessionStatus
	Card   *Card
	// Payment is set if money was authorized in the session, and Covers if that is the session's amount.
	Payment *Verdict
	Covers  bool
}
