package resources

import (
	"slices"
	"strings"
	"time"
)

// Outcome is what a call to a gateway showed.
type Outcome string

// Only Succeeded and Declined are definite. A timeout, a 5xx or an answer that makes no sense is Unknown.
const (
	Unknown   Outcome = ""
	Promised  Outcome = "promised"
	Succeeded Outcome = "succeeded"
	Declined  Outcome = "declined"
)

// Verdict is a gateway's answer, in the same terms for every gateway.
type Verdict struct {
	Outcome Outcome
	// Token is the gateway's id of the transaction.
	Token         string
	Code, Message string
	// ActionID is how a callback will name a promised payment.
	ActionID string
	// Card is set if the answer holds one that can be charged again.
	Card *Card
	// RetryAfter is set if the gateway asked for a rest.
	RetryAfter time.Duration
	// Unsent is true if no connection was made, so that the gateway knows nothing of the call.
	Unsent bool
}

// Definite reports whether the verdict settles its attempt.
func (v Verdict) Definite() bool { return v.Outcome == Succeeded || v.Outcome == Declined }

// Explain returns the gateway's message with its code.
func (v Verdict) Explain() string {
	if v.Code == "" {
		return v.Message
	}
	return v.Message + " (" + v.Code + ")"
}

var hopelessCodes = []string{
	"authentication_required", "card_expired", "expired_card", "fraudulent", "incorrect_number", "invalid_account",
	"invalid_number", "lost_card", "pickup_card", "resource_missing", "restricted_card", "revocation_of_all_authorizations",
	"revocation_of_authorization", "stolen_card", "stop_payment_order", "transaction_not_allowed",
}

// NeedsCustomer reports whether the same card would only be declined again.
func (v Verdict) NeedsCustomer() bool { return slices.Contains(hopelessCodes, strings.ToLower(v.Code)) }
