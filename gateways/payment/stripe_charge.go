package payment

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/stripe/stripe-go/v85"

	"rondo/resources"
)

// chargeSaved charges a saved card without its customer. Stripe may forget a key after
// 24 hours, so a repeat, or a shop that has been restored, first looks for the charge.
func (a account) chargeSaved(ctx context.Context, call Call, card resources.Card) resources.Verdict {
	attempt := call.Attempt
	if call.looksFirst() {
		earlier, err := a.earlierCharge(ctx, call, card)
		if err != nil {
			return a.noAnswer(err)
		}
		if earlier != nil {
			return judgeIntent(earlier, attempt)
		}
	}
	intent, err := a.V1PaymentIntents.Create(ctx, &stripe.PaymentIntentCreateParams{
		Params: a.params(attempt.Key()), Amount: new(stripeAmount(attempt.Amount, attempt.CurrencyCode)), Currency: new(strings.ToLower(attempt.CurrencyCode)),
		Customer: &card.CustomerToken, PaymentMethod: &card.Token, OffSession: new(true), Confirm: new(true), CaptureMethod: captureMethod(attempt),
		ApplicationFeeAmount: fee(call.Order), Metadata: tags(call), Expand: []*string{new("latest_charge")},
	})
	if err != nil {
		return a.chargeFailure(ctx, err, card)
	}
	return judgeIntent(intent, attempt)
}

func captureMethod(a *resources.PaymentAttempt) *string {
	if a.OneCall {
		return stripe.String(stripe.PaymentIntentCaptureMethodAutomatic)
	}
	return stripe.String(stripe.PaymentIntentCaptureMethodManual)
}

// leftByRejection reports whether an intent is what remains of a request that Stripe turned down without asking the bank.
func leftByRejection(intent *stripe.PaymentIntent) bool {
	unconfirmed := intent.Status == stripe.PaymentIntentStatusRequiresPaymentMethod || intent.Status == stripe.PaymentIntentStatusRequiresConfirmation
	return unconfirmed && (intent.LastPaymentError == nil || intent.LastPaymentError.Type == stripe.ErrorTypeInvalidRequest)
}

// earlierCharge returns the intent that an earlier call has made, or nil. After a restore, any payment of the same
// cycle that went through comes before that. It reads the customer's list, as Stripe's Search can lag by an hour.
func (a account) earlierCharge(ctx context.Context, call Call, card resources.Card) (own *stripe.PaymentIntent, err error) {
	const clockSkew = 24 * time.Hour
	since := resources.Earliest(call.Attempt.FirstCallAt.Add(-clockSkew), call.LostSince)
	intents := a.V1PaymentIntents.List(ctx, &stripe.PaymentIntentListParams{
		ListParams: a.listParams(), Customer: &card.CustomerToken, Expand: []*string{new("data.latest_charge")},
		CreatedRange: &stripe.RangeQueryParams{GreaterThanOrEqual: since.Unix()},
	})
	anyOfCycle := !call.LostSince.IsZero() && call.Order.KeyStem != ""
	for intent, err := range intents.All(ctx) {
		refusal, refused := errors.AsType[*stripe.Error](err)
		switch {
		case refused && refusal.Code == stripe.ErrorCodeResourceMissing:
			return own, nil // There is no such customer, which the charge will be told too.
		case err != nil:
			return nil, err
		case anyOfCycle && intent.Metadata[cycleTag] == call.Order.KeyStem && wentThrough(intent, call):
			return intent, nil
		case own != nil || intent.Metadata[attemptTag] != call.Attempt.ID || leftByRejection(intent):
		case anyOfCycle:
			own = intent
		default:
			return intent, nil
		}
	}
	return own, nil
}

// wentThrough reports whether an intent has the money, or holds money that the order has not given up on.
func wentThrough(intent *stripe.PaymentIntent, call Call) bool {
	held := intent.Status == stripe.PaymentIntentStatusRequiresCapture && call.Order.LostHolds == 0
	return held || intent.Status == stripe.PaymentIntentStatusSucceeded || intent.Status == stripe.PaymentIntentStatusProcessing
}
