package payment

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/stripe/stripe-go/v85"

	"rondo/resources"
)

// Intent is what a storefront needs to confirm a first payment.
type Intent struct{ ID, ClientSecret string }

// Prepare makes the PaymentIntent of a payment, or brings its amount up to date. A free
// order gets a SetupIntent. It moves no money. Without a Stripe customer it makes one.
func (c *Client) Prepare(ctx context.Context, gateway *resources.StripeGateway, source *resources.StripePayment, order *resources.Order, customer string) (Intent, resources.Verdict) {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	a := stripeAccount(c.http, gateway)
	intent, err := a.prepare(ctx, source, order, customer)
	if err != nil {
		return Intent{}, tidy(a.failure(err))
	}
	return intent, resources.Verdict{Outcome: resources.Succeeded}
}

func (a account) prepare(ctx context.Context, source *resources.StripePayment, order *resources.Order, customer string) (Intent, error) {
	amount, currency := stripeAmount(order.TotalWithTaxes, order.CurrencyCode), strings.ToLower(order.CurrencyCode)
	switch {
	case source.Setup:
		return Intent{source.StripeID, source.ClientSecret}, nil
	case source.StripeID != "":
		return intentOf(a.V1PaymentIntents.Update(ctx, source.StripeID, &stripe.PaymentIntentUpdateParams{Params: a.params(""), Amount: &amount}))
	case customer == "":
		made, err := a.V1Customers.Create(ctx, &stripe.CustomerCreateParams{Params: a.params(""), Email: optional(order.CustomerEmail)})
		if err != nil {
			return Intent{}, err
		}
		customer = made.ID
	}
	if order.TotalWithTaxes == 0 {
		return a.prepareSetup(ctx, order, customer)
	}
	// Capture is manual, so that a customer who confirms and never places the order is not charged.
	return intentOf(a.V1PaymentIntents.Create(ctx, &stripe.PaymentIntentCreateParams{
		Params: a.params(""), Amount: &amount, Currency: &currency, Customer: &customer,
		CaptureMethod: new("manual"), SetupFutureUsage: new("off_session"), PaymentMethodTypes: []*string{new("card")},
		ApplicationFeeAmount: fee(order), Metadata: map[string]string{"rondo_order": order.Number},
	}))
}

func intentOf(made *stripe.PaymentIntent, err error) (Intent, error) {
	if err != nil {
		return Intent{}, err
	}
	return Intent{made.ID, made.ClientSecret}, nil
}

func fee(order *resources.Order) *int64 {
	if order.PlatformFee == nil || *order.PlatformFee == 0 {
		return nil
	}
	return new(stripeAmount(min(*order.PlatformFee, order.TotalWithTaxes), order.CurrencyCode))
}

// checkConfirmed authorizes an order with the intent that its customer has confirmed.
func (a account) checkConfirmed(ctx context.Context, call Call, id string) resources.Verdict {
	if id == "" {
		return declined("not_confirmed", "the Stripe payment has no PaymentIntent yet; send it _update")
	}
	intent, err := a.intent(ctx, id)
	if err != nil {
		return a.failure(err)
	}
	if intent.Status == stripe.PaymentIntentStatusRequiresCapture && !covers(intent, call.Attempt) {
		if _, err := a.V1PaymentIntents.Cancel(ctx, id, &stripe.PaymentIntentCancelParams{Params: a.params(call.Attempt.ID)}); err != nil {
			return a.noAnswer(err)
		}
		return declined("amount_changed", "the order's total has changed since the payment was confirmed, so that was released; create a new Stripe payment")
	}
	return judgeIntent(intent, call.Attempt)
}

// chargeSaved charges a saved card without its customer. Stripe may forget a
// key after 24 hours, so a repeat first looks for what an earlier call made. It
// uses the customer's list for that, as Stripe's Search can lag by an hour.
func (a account) chargeSaved(ctx context.Context, call Call, card resources.Card) resources.Verdict {
	attempt := call.Attempt
	if call.repeats() {
		const clockSkew = 24 * time.Hour
		since := &stripe.RangeQueryParams{GreaterThanOrEqual: attempt.FirstCallAt.Add(-clockSkew).Unix()}
		earlier := a.V1PaymentIntents.List(ctx, &stripe.PaymentIntentListParams{ListParams: a.listParams(), Customer: &card.CustomerToken, CreatedRange: since})
		for intent, err := range earlier.All(ctx) {
			if refusal, ok := errors.AsType[*stripe.Error](err); ok && refusal.Code == stripe.ErrorCodeResourceMissing {
				break // There is no such customer, which the charge will be told too.
			} else if err != nil {
				return a.noAnswer(err)
			}
			if intent.Metadata[attemptTag] == attempt.ID {
				return judgeIntent(intent, attempt)
			}
		}
	}
	intent, err := a.V1PaymentIntents.Create(ctx, &stripe.PaymentIntentCreateParams{
		Params: a.params(attempt.ID), Amount: new(stripeAmount(attempt.Amount, attempt.CurrencyCode)), Currency: new(strings.ToLower(attempt.CurrencyCode)),
		Customer: &card.CustomerToken, PaymentMethod: &card.Token, OffSession: new(true), Confirm: new(true), CaptureMethod: new("manual"),
		ApplicationFeeAmount: fee(call.Order), Metadata: tags(call),
	})
	if err != nil {
		return a.failure(err)
	}
	return judgeIntent(intent, attempt)
}

func covers(intent *stripe.PaymentIntent, a *resources.PaymentAttempt) bool {
	return intent.Amount == stripeAmount(a.Amount, a.CurrencyCode) && strings.EqualFold(string(intent.Currency), a.CurrencyCode)
}

func judgeIntent(intent *stripe.PaymentIntent, a *resources.PaymentAttempt) resources.Verdict {
	var verdict resources.Verdict
	switch intent.Status {
	case stripe.PaymentIntentStatusRequiresCapture, stripe.PaymentIntentStatusSucceeded:
		if !covers(intent, a) {
			return unknown("PaymentIntent %s is for %d %s, which is not the order's total", intent.ID, intent.Amount, intent.Currency)
		}
		verdict = resources.Verdict{Outcome: resources.Succeeded, Card: cardOf(intent.Customer, intent.PaymentMethod)}
	case stripe.PaymentIntentStatusRequiresAction:
		verdict = declined("authentication_required", "the customer has to authenticate this payment")
	case stripe.PaymentIntentStatusRequiresPaymentMethod, stripe.PaymentIntentStatusRequiresConfirmation:
		verdict = declined("not_confirmed", "the PaymentIntent has not been confirmed; confirm it with its client_secret first")
		if intent.LastPaymentError != nil {
			verdict = refusedBy(intent.LastPaymentError)
		}
	case stripe.PaymentIntentStatusCanceled:
		verdict = declined("canceled", "the PaymentIntent was cancelled; create a new Stripe payment")
	case stripe.PaymentIntentStatusProcessing:
		return resources.Verdict{Outcome: resources.Promised, Message: "Stripe is still processing the payment"}
	default:
		return unknown("the PaymentIntent is %q", intent.Status)
	}
	verdict.Token = intent.ID
	return verdict
}

// cardOf returns the card that an intent has saved, or nil.
func cardOf(customer *stripe.Customer, method *stripe.PaymentMethod) *resources.Card {
	if customer == nil || method == nil {
		return nil
	}
	saved := &resources.Card{CustomerToken: customer.ID, Token: method.ID}
	if card := method.Card; card != nil && card.ExpYear > 0 {
		saved.Name = fmt.Sprintf("%s %s", card.Brand, card.Last4)
		saved.ExpiresAt = time.Date(int(card.ExpYear), time.Month(card.ExpMonth)+1, 1, 0, 0, 0, 0, time.UTC)
	}
	return saved
}
