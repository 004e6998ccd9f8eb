package resources

import (
	"strconv"
	"time"

	"rondo/resources/schema"
)

// Operation is what a gateway is asked to do.
type Operation string

// The operations.
const (
	Authorizing Operation = "authorize"
	Capturing   Operation = "capture"
	Voiding     Operation = "void"
	Refunding   Operation = "refund"
	Tokenizing  Operation = "token"
)

// URLField names the external gateway's endpoint for the operation.
func (op Operation) URLField() string { return string(op) + "_url" }

// ActsOn returns the type of transaction that the operation follows, or nil if it acts on the payment source.
func (op Operation) ActsOn() *schema.Kind {
	switch op {
	case Capturing, Voiding:
		return Authorizations
	case Refunding:
		return Captures
	}
	return nil
}

// PaymentLease is how long a call to a gateway keeps every other process from making the same one.
const PaymentLease = 25 * time.Second

// StallsAfter is how many calls without a definite answer, about two hours' worth, make an attempt worth a look.
const StallsAfter = 10

// PaymentAttempt is a question to a gateway that has no definite answer yet.
// Its id is the idempotency key. It is stored before the first call, so a
// worker that dies mid-charge is followed by one that asks about the same
// charge. The answer replaces it with a transaction of the same id.
type PaymentAttempt struct {
	schema.Base
	Operation    Operation `attr:"operation" rule:"oneof=authorize|capture|void|refund|token"`
	Amount       int64     `attr:"amount_cents"`
	CurrencyCode string    `attr:"currency_code"`
	Calls        int64     `attr:"calls_count"`
	// Message is why the last call settled nothing.
	Message  string `attr:"message" personal:"clear"`
	ActionID string `attr:"action_id"`
	Stalled  bool   `attr:"stalled"`
	// Fault is true while the last answer names something that the merchant has to mend.
	Fault bool `attr:"merchant_fault"`

	OrderID   string `rel:"order>orders"`
	GatewayID string `rel:"payment_gateway>external_gateways|stripe_gateways" gone:"lock"`

	// Renewal is true if a run asked, rather than someone who waits for the answer.
	Renewal bool   `db:"renewal"`
	Actor   string `db:"actor"`
	// ByHand is true for a retry that someone asked for. It uses up no scheduled one.
	ByHand bool `db:"by_hand"`
	// Again is true for the authorization that takes the place of a lapsed one, and for its capture.
	Again bool `db:"again"`
	// OneCall is true for an authorization that asks for the capture too, and for that capture.
	// It never changes, as a key has to be repeated with the same parameters.
	OneCall bool `db:"one_call"`
	// Taken is true for a capture that came with its authorization, and so is answered without a call.
	Taken bool `db:"taken"`
	// Reason is why a refund is made.
	Reason string `db:"reason"`
	// Rejections counts the keys that the gateway has turned down.
	Rejections int64 `db:"rejections"`
	// Sent counts the calls that may have moved money.
	Sent  int64     `db:"sent"`
	DueAt time.Time `db:"due_at"`
	// FirstCallAt and LeasedUntil are real time.
	FirstCallAt time.Time `db:"first_call_at"`
	LeasedUntil time.Time `db:"leased_until"`

	AskNow     bool    `input:"_retry" write:"admin"`
	AskOutcome Outcome `input:"_settle_as" write:"admin" rule:"oneof=succeeded|declined"`
	AskToken   string  `input:"_token" write:"admin"`
	// These are what a gateway with sets_total has charged.
	AskAmount   *int64 `input:"_amount_cents" write:"admin"`
	AskTax      *int64 `input:"_tax_amount_cents" write:"admin"`
	AskShipping *int64 `input:"_shipping_amount_cents" write:"admin"`
}

// PaymentAttempts declares PaymentAttempt.
var PaymentAttempts = schema.Declare[*PaymentAttempt](schema.Kind{
	Type:  "payment_attempts",
	About: "A call to a gateway whose outcome is not known yet. Its id is the first idempotency key, and becomes the transaction's.",
	Ops:   schema.Browse | schema.Update, DerivedIDs: true,
	Computed: []schema.Computed{schema.Compute("idempotency_key", (*PaymentAttempt).Key)},
	Indexes:  []schema.Index{schema.By("payment_gateway_id", "due_at"), schema.By("action_id")},
})

// Kind implements schema.Record.
func (*PaymentAttempt) Kind() *schema.Kind { return PaymentAttempts }

// NewPaymentAttempt returns an attempt on an order's whole amount that is due at once.
func NewPaymentAttempt(o *Order, op Operation, actor string) *PaymentAttempt {
	return &PaymentAttempt{
		Operation: op, Amount: o.TotalWithTaxes, CurrencyCode: o.CurrencyCode,
		OrderID: o.ID, GatewayID: o.GatewayID, Actor: actor, DueAt: AtOnce,
	}
}

// Key returns the idempotency key of the next call. A gateway would answer a key that it has rejected in the same way for ever.
func (a *PaymentAttempt) Key() string {
	if a.Rejections == 0 {
		return a.ID
	}
	return a.ID + "-" + strconv.FormatInt(a.Rejections, 10)
}

// TakesTotalFrom reports whether the answer sets the order's total. An order that is placed, and is only authorized again, keeps its own. gateway may be nil.
func (a *PaymentAttempt) TakesTotalFrom(gateway *ExternalGateway, o *Order) bool {
	return gateway != nil && gateway.SetsTotal && a.Operation == Authorizing && o != nil && !o.Stands()
}

// Leased reports whether a process may be calling the gateway now.
func (a *PaymentAttempt) Leased(realTime time.Time) bool { return a.LeasedUntil.After(realTime) }

// Lease records that a call is about to be made.
func (a *PaymentAttempt) Lease(realTime time.Time) {
	a.Calls++
	a.Sent++
	a.LeasedUntil = realTime.Add(PaymentLease)
	if a.FirstCallAt.IsZero() {
		a.FirstCallAt = realTime
	}
}

// StaysOpen records that a call settled nothing, and when to ask again: after
// 15 seconds at first and at most an hour, or from 15 minutes if a callback is promised.
func (a *PaymentAttempt) StaysOpen(call int64, v Verdict, now time.Time) {
	if v.Unsent || v.Outcome == Rejected {
		a.Sent--
	}
	if v.ActionID != "" {
		a.ActionID = v.ActionID
	}
	if call != a.Calls {
		return // A later call holds the lease.
	}
	a.Fault = v.Fault
	if v.Outcome == Rejected {
		a.Rejections++
	}
	wait := backOff(a.Calls)
	if v.Outcome == Promised {
		wait = max(wait, 15*time.Minute)
	}
	a.Message, a.LeasedUntil, a.DueAt = v.Message, time.Time{}, now.Add(max(wait, v.RetryAfter))
}

// backOff returns how long to wait after some calls without an answer: 15 seconds after the first, and at most an hour.
func backOff(calls int64) time.Duration { return min(15*time.Second<<min(calls-1, 8), time.Hour) }
