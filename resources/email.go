package resources

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// The letters, by the names of their templates.
const (
	StartedLetter       = "subscription_started"
	RenewalComingLetter = "renewal_coming"
	RenewedLetter       = "renewed"
	PaymentFailedLetter = "payment_failed"
	CardExpiringLetter  = "card_expiring"
	CardNeededLetter    = "card_needed"
	CancelledLetter     = "cancelled"
	RunFailedLetter     = "run_failed"
	SignInLetter        = "sign_in"
	OutOfStockLetter    = "out_of_stock"
	CheckoutLetter      = "checkout_link"
	// AlertLetter tells the merchant of trouble with payments.
	AlertLetter = "payment_alert"
	// InvitationLetter and PasswordLetter go to staff, and TestLetter to whoever tries the mail server.
	InvitationLetter = "staff_invitation"
	PasswordLetter   = "staff_password"
	TestLetter       = "test"
)

var (
	// CopiedLetters are those that can be copied to other addresses.
	CopiedLetters = append([]string{
		StartedLetter, RenewalComingLetter, RenewedLetter, PaymentFailedLetter, CardExpiringLetter, CancelledLetter, RunFailedLetter, OutOfStockLetter, AlertLetter, CardNeededLetter,
	}, OptionalEmails...)
	// StaffLetters are sent only when someone asks for them, and cannot be switched off.
	StaffLetters = []string{InvitationLetter, PasswordLetter, TestLetter}
	// Letters are all the others.
	Letters = append(slices.Clone(CopiedLetters), SignInLetter, CheckoutLetter, FulfillmentEmail)
)

// MailLane is the lane of every pending email.
const MailLane = "mail"

// mailLife is how long an email stays worth sending, where it has waited without being tried.
const mailLife = 7 * 24 * time.Hour

// Email is one letter on its way to one address. It commits with the change
// that it tells of, and is written out only when it is sent.
type Email struct {
	schema.Base
	Letter          string    `attr:"name"`
	To              string    `attr:"to"`
	Status          string    `attr:"status" rule:"oneof=pending|delivered|failed|skipped"`
	Attempts        int64     `attr:"attempts_count"`
	NextAttemptAt   time.Time `attr:"next_attempt_at"`
	ResponseMessage string    `attr:"response_message"`
	SubscriptionID  string    `rel:"order_subscription>order_subscriptions"`
	OrderID         string    `rel:"order>orders"`

	// Subject, Text and HTML are a copy of what was sent, whose links sign nobody in. Erased is true if none may be kept.
	Subject string `attr:"subject" personal:"clear"`
	Text    string `attr:"text" personal:"clear"`
	HTML    string `db:"html" squeeze:"document" personal:"clear"`
	Erased  bool   `db:"erased"`

	// CustomerID is set only on the customer's own email, which alone gets a link that signs them in.
	CustomerID string `db:"customer_id"`
	// StaffID is whose password the email lets someone choose.
	StaffID string `db:"staff_id"`
	// Detail is why a run failed, and RunAt the date that the email tells of, such as the run that a notice announces.
	Detail   string    `db:"detail"`
	RunAt    time.Time `db:"run_at"`
	Occasion *Occasion `db:"occasion" personal:"clear"`
	// Headline is the subject of an alert, and Detail then its text.
	Headline string `db:"headline"`
	// Lane and DueAt are as a Delivery's.
	Lane  string    `db:"lane"`
	DueAt time.Time `db:"due_at"`
	// LeasedBy stands for the worker that is sending it, which has it until LeasedUntil in real time.
	LeasedBy    string    `db:"leased_by"`
	LeasedUntil time.Time `db:"leased_until"`
	// ResentAt is when someone last asked for it again, and EarlierAttempts how many it had had by then.
	ResentAt        time.Time `db:"resent_at"`
	EarlierAttempts int64     `db:"earlier_attempts"`

	AskResend bool `input:"_resend" write:"admin"`
}

// Emails declares Email.
var Emails = schema.Declare[*Email](schema.Kind{
	Type:     "emails",
	About:    "One email to one address, with the answer to its latest attempt and a copy of what was sent. _resend tries a failed one again.",
	Ops:      schema.Browse | schema.Update,
	Computed: []schema.Computed{schema.Compute("html", func(e *Email) string { return e.HTML })},
	Indexes:  []schema.Index{schema.By("lane", "due_at")},
})

// Kind implements schema.Record.
func (*Email) Kind() *schema.Kind { return Emails }

// Derive implements schema.Deriver.
func (e *Email) Derive() {
	if e.Status == "pending" {
		e.Lane, e.DueAt = MailLane, cmp.Or(e.NextAttemptAt, AtOnce)
	}
}

// ForMerchant reports whether the email goes to the shop's own addresses.
func (e *Email) ForMerchant() bool { return e.Letter == RunFailedLetter || e.Letter == AlertLetter }

// Due reports whether the email should be sent now.
func (e *Email) Due(now time.Time) bool { return e.Status == "pending" && Reached(e.DueAt, now) }

// Outdated says why the email should not go out any more, or returns "". s is nil if it has no subscription.
func (e *Email) Outdated(s *Subscription, now time.Time) string {
	switch waited := now.Sub(cmp.Or(e.ResentAt, e.CreatedAt)); {
	case (e.Letter == SignInLetter || e.Letter == PasswordLetter) && waited > EmailLinkLife, waited > mailLife:
		return "it has waited too long"
	case e.SubscriptionID != "" && s == nil:
		return "the subscription has been deleted"
	case e.Letter == PaymentFailedLetter && s.Debt(e.OrderID) != nil:
		return "" // A bill for usage is owed whatever has become of the subscription.
	case slices.Contains([]string{StartedLetter, PaymentFailedLetter, CardExpiringLetter, OutOfStockLetter}, e.Letter) && s.Status == Cancelled:
		return "the subscription has been cancelled since"
	case e.Letter == CardNeededLetter && s.Status != Pending:
		return "the subscription no longer waits for a card"
	case e.Announces() && !s.runAt().Equal(e.RunAt):
		return "the run that it announces has been done, moved or stopped"
	case e.Announces() && s.PastDue:
		return "the run that it announces waits for an unpaid order"
	case e.Letter == OutOfStockLetter && !s.OutOfStock:
		return "the order has gone out since"
	case e.Letter == PaymentFailedLetter && s.SucceededOnLastRun:
		return "the payment has gone through since"
	}
	return e.overtaken(s)
}

// Handover is how an attempt to send an email ended.
type Handover struct {
	// Status is that of the email afterwards, where pending asks for another try.
	Status, Message string
}

// Attempted records an attempt. The retries are a webhook's.
func (e *Email) Attempted(h Handover, jitter float64, now time.Time) {
	e.Status, e.ResponseMessage, e.NextAttemptAt = h.Status, h.Message, time.Time{}
	e.LeasedBy, e.LeasedUntil = "", time.Time{}
	if h.Status == "skipped" {
		e.Keep("", "", "")
	} else {
		e.Attempts++
	}
	tries := e.Attempts - e.EarlierAttempts
	if e.Status == "pending" && (tries > maxRetries || e.Letter == TestLetter) {
		e.Status = "failed"
	}
	if e.Status == "pending" {
		e.NextAttemptAt = retryAt(tries, jitter, now)
	} else {
		e.Lane, e.DueAt = FinishedLane, now
	}
}

// Keep stores a copy of the email as it is about to be sent, unless its customer has been erased.
func (e *Email) Keep(subject, text, html string) {
	if !e.Erased {
		e.Subject, e.Text, e.HTML = subject, text, html
	}
}

// Resend makes a failed email due at once, with all its retries ahead of it. s is as for Outdated.
func (e *Email) Resend(s *Subscription, now time.Time) error {
	if e.Status != "failed" {
		return problem.Invalid("_resend", "only a failed email can be sent again; this one is %s", e.Status)
	}
	e.Status, e.ResentAt, e.EarlierAttempts = "pending", now, e.Attempts
	if why := e.Outdated(s, now); why != "" {
		return problem.Invalid("_resend", "the email is out of date: %s", why)
	}
	return nil
}
