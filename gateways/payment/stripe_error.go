package payment

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/stripe/stripe-go/v85"

	"rondo/gateways/outbound"
	"rondo/resources"
)

// aboutThePayment are the codes of invalid requests that tell of one payment or its card. Any other is the merchant's to mend.
var aboutThePayment = []stripe.ErrorCode{
	stripe.ErrorCodeAmountTooLarge, stripe.ErrorCodeAmountTooSmall, stripe.ErrorCodeAuthenticationRequired, stripe.ErrorCodeCardDeclineRateLimitExceeded,
	stripe.ErrorCodeChargeAlreadyCaptured, stripe.ErrorCodeChargeDisputed, stripe.ErrorCodeChargeNotRefundable, stripe.ErrorCodeRefundDisputedPayment,
	stripe.ErrorCodeExpiredCard, stripe.ErrorCodePaymentIntentAuthenticationFailure, stripe.ErrorCodePaymentIntentUnexpectedState,
}

// failure judges the error of a request that would have moved money. Only a charge of a saved card needs more: see chargeFailure.
func (a account) failure(err error) resources.Verdict {
	refusal, ok := errors.AsType[*stripe.Error](err)
	switch {
	case !ok || !turnedDown(refusal):
		return a.noAnswer(err)
	case refusal.Type == stripe.ErrorTypeCard, slices.Contains(aboutThePayment, refusal.Code), refusal.Param == "amount":
		return refusedBy(refusal, adviceIn(refusal.LastResponse))
	}
	return rejected(string(refusal.Code), "Stripe refuses the request: %s", refusal.Msg)
}

// turnedDown reports whether Stripe has looked at a request, and done nothing.
func turnedDown(refusal *stripe.Error) bool {
	final := []int{http.StatusBadRequest, http.StatusPaymentRequired, http.StatusNotFound}
	passing := []stripe.ErrorCode{stripe.ErrorCodeRateLimit, stripe.ErrorCodeLockTimeout, stripe.ErrorCodeIdempotencyKeyInUse}
	return (refusal.Type == stripe.ErrorTypeCard || refusal.Type == stripe.ErrorTypeInvalidRequest) &&
		slices.Contains(final, refusal.HTTPStatusCode) && !slices.Contains(passing, refusal.Code)
}

// chargeFailure tells a card that is gone from a key of another account or mode. Stripe refuses both
// in the same words, but only the right account knows the customer, even one that has been deleted.
func (a account) chargeFailure(ctx context.Context, err error, card resources.Card) resources.Verdict {
	verdict := a.failure(err)
	refusal, _ := errors.AsType[*stripe.Error](err)
	if verdict.Outcome != resources.Rejected || strings.Contains(refusal.Msg, "a similar object exists") {
		return verdict
	}
	ofCustomer := refusal.Param == "customer"
	ofCard := refusal.Param == "payment_method" || refusal.Param == "" && strings.Contains(refusal.Msg, "PaymentMethod")
	if !ofCustomer && !ofCard {
		return verdict
	}
	customer, err := a.V1Customers.Retrieve(ctx, card.CustomerToken, &stripe.CustomerRetrieveParams{Params: a.params("")})
	if err == nil && (customer.Deleted || ofCard) {
		return declined(resources.CodeCardGone, "Stripe no longer has the card")
	}
	return verdict
}

func refusedBy(refusal *stripe.Error, advice string) resources.Verdict {
	verdict := declined(cmp.Or(string(refusal.DeclineCode), string(refusal.Code)), "%s", refusal.Msg)
	verdict.Advice = advice
	if refusal.PaymentIntent != nil {
		verdict.Token = refusal.PaymentIntent.ID
	}
	return verdict
}

// adviceIn returns the advice code of an error, or of an intent's last one. The library has no field for it.
func adviceIn(response *stripe.APIResponse) string {
	type advised struct {
		Advice string `json:"advice_code"`
	}
	var body struct {
		Error advised
		Last  advised `json:"last_payment_error"`
	}
	if response != nil {
		_ = json.Unmarshal(response.RawJSON, &body) // The library has read the same text.
	}
	return cmp.Or(body.Error.Advice, body.Last.Advice)
}

// noAnswer is for an error that says nothing of the money. It quotes neither an
// unreadable answer nor Stripe's words about the key, which hold a part of it.
func (a account) noAnswer(err error) resources.Verdict {
	refusal, ok := errors.AsType[*stripe.Error](err)
	_, onTheWay := errors.AsType[*url.Error](err)
	switch {
	case onTheWay:
		return unknown("%s", outbound.Explain(err))
	case !ok:
		return unknown("Stripe's answer could not be read")
	case refusal.HTTPStatusCode == http.StatusUnauthorized || refusal.HTTPStatusCode == http.StatusForbidden:
		return rejected("", "Stripe does not accept the gateway's login for this request")
	case turnedDown(refusal):
		return faulty("Stripe answered %d: %s", refusal.HTTPStatusCode, refusal.Msg)
	}
	return unknown("Stripe answered %d: %s", refusal.HTTPStatusCode, refusal.Msg)
}

// missing reports whether Stripe has refused a request for want of the object that a parameter names.
func missing(err error, param string) bool {
	refusal, ok := errors.AsType[*stripe.Error](err)
	return ok && refusal.Code == stripe.ErrorCodeResourceMissing && refusal.Param == param
}
