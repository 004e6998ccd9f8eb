package resources

import (
	"slices"
	"strings"
	"time"

	"rondo/resources/locale"
)

// Outcome is what a call to a gateway showed.
type Outcome string

// Only Succeeded and Declined are definite. A timeout, a 5xx or an answer that makes no sense is Unknown.
const (
	Unknown   Outcome = ""
	Promised  Outcome = "promised"
	Succeeded Outcome = "succeeded"
	Declined  Outcome = "declined"
	// Rejected means that the call moved no money, for a reason that only the merchant can mend. Its key is used up.
	Rejected Outcome = "rejected"
)

// Verdict is a gateway's answer, in the same terms for every gateway.
type Verdict struct {
	Outcome Outcome
	// Token is the gateway's id of the transaction.
	Token         string
	Code, Message string
	// Advice is what the bank says to do about a decline.
	Advice string
	// ActionID is how a callback will name a promised payment.
	ActionID string
	// Card is set if the answer holds one that can be charged again.
	Card *Card
	// HoldUntil is when an authorization lapses, if the gateway has said.
	HoldUntil time.Time
	// Captured is true if the gateway has already taken the money of an authorization.
	Captured bool
	// Uncaptured is what was let go of an authorization, if someone has captured only a part of it at the gateway.
	Uncaptured int64
	// Totals are set on an authorization by a gateway that sets the total.
	Totals *Totals
	// RetryAfter is set if the gateway asked for a rest.
	RetryAfter time.Duration
	// Unsent is true if no connection was made, so that the gateway knows nothing of the call.
	Unsent bool
	// Fault is true if the merchant has something to mend. The outcome is then Rejected or Unknown.
	Fault bool
}

// Codes of a decline that Rondo acts on.
const (
	CodeAuthenticate = "authentication_required"
	CodeDoNotRetry   = "do_not_try_again"
	// CodeCardGone is for a saved card that the gateway no longer has.
	CodeCardGone = "resource_missing"
	CodeTooSmall = "amount_too_small"
	// CodeHoldLapsed is for the capture of an authorization that has run out.
	CodeHoldLapsed = "authorization_expired"
)

// Definite reports whether the verdict settles its attempt.
func (v Verdict) Definite() bool { return v.Outcome == Succeeded || v.Outcome == Declined }

// Explain returns the gateway's message with its code.
func (v Verdict) Explain() string {
	if v.Code == "" {
		return v.Message
	}
	return v.Message + " (" + v.Code + ")"
}

// Says reports whether a decline has a code, as its own or as the bank's advice.
func (v Verdict) Says(code string) bool {
	return strings.EqualFold(v.Code, code) || strings.EqualFold(v.Advice, code)
}

// Unfilled says why a platform cannot fill an order, or is "" if the decline is about the payment. It is stored in English, and is a phrase.
func (v Verdict) Unfilled() string {
	switch {
	case v.Says("out_of_stock"):
		return string(locale.Phrase("Some of it is out of stock."))
	case v.Says("not_available"):
		return string(locale.Phrase("Something in it is no longer sold, or cannot be sent to your address."))
	}
	return ""
}

// Remedy is what a customer has to do about a decline that no retry would mend.
type Remedy string

// The values of payment_action.
const (
	Authenticate Remedy = "authenticate"
	ReplaceCard  Remedy = "replace_card"
)

var hopelessCodes = []string{
	CodeCardGone, CodeDoNotRetry, "card_expired", "confirm_card_data", "expired_card", "fraudulent", "incorrect_number", "invalid_account",
	"invalid_number", "lost_card", "merchant_blacklist", "pickup_card", "restricted_card", "revocation_of_all_authorizations",
	"revocation_of_authorization", "stolen_card", "stop_payment_order", "transaction_not_allowed",
}

// Remedy is "" if the same card may well work later.
func (v Verdict) Remedy() Remedy {
	switch {
	case v.Says(CodeAuthenticate):
		return Authenticate
	case slices.ContainsFunc(hopelessCodes, v.Says):
		return ReplaceCard
	}
	return ""
}

// NeedsCustomer reports whether the same card would only be declined again.
func (v Verdict) NeedsCustomer() bool { return v.Remedy() != "" }

// SuspiciousCodes would tell someone who uses another's card what the bank knows.
var SuspiciousCodes = []string{"fraudulent", "lost_card", "merchant_blacklist", "pickup_card", "restricted_card", "security_violation", "stolen_card"}

// Plain returns the verdict as a shopper may see it.
func (v Verdict) Plain() Verdict {
	if slices.ContainsFunc(SuspiciousCodes, v.Says) {
		v.Code, v.Message = "generic_decline", "The card was declined"
	}
	return v
}
