package payment

import (
	"context"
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
	amount := stripeAmount(order.TotalWithTaxes, order.CurrencyCode)
	switch {
	case source.Setup:
		return Intent{source.StripeID, source.ClientSecret}, nil
	case source.StripeID != "":
		return intentOf(a.V1PaymentIntents.Update(ctx, source.StripeID, &stripe.PaymentIntentUpdateParams{Params: a.params(""), Amount: &amount}))
	}
	return forCustomer(ctx, a, customer, order.CustomerEmail, func(customer string) (Intent, error) { return a.newIntent(ctx, order, customer) })
}

// forCustomer makes something for a Stripe customer. It makes the customer first if there is none, or Stripe no longer has it.
func forCustomer[T any](ctx context.Context, a account, customer, email string, create func(customer string) (T, error)) (made T, err error) {
	if customer != "" {
		made, err = create(customer)
		if !missing(err, "customer") {
			return made, err
		}
	}
	fresh, err := a.V1Customers.Create(ctx, &stripe.CustomerCreateParams{Params: a.params(""), Email: optional(email)})
	if err != nil {
		return made, err
	}
	return create(fresh.ID)
}

func (a account) newIntent(ctx context.Context, order *resources.Order, customer string) (Intent, error) {
	amount, currency := stripeAmount(order.TotalWithTaxes, order.CurrencyCode), strings.ToLower(order.CurrencyCode)
	if order.TotalWithTaxes == 0 {
		return a.prepareSetup(ctx, order, customer)
	}
	// Capture is manual, so that a customer who confirms and never places the order is not charged.
	return intentOf(a.V1PaymentIntents.Create(ctx, &stripe.PaymentIntentCreateParams{
		Params: a.params(""), Amount: &amount, Currency: &currency, Customer: &customer,
		CaptureMethod: new("manual"), SetupFutureUsage: new("off_session"), PaymentMethodTypes: []*string{new("card")},
		ApplicationFeeAmount: fee(order), Metadata: orderTags(order),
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
		if _, err := a.V1PaymentIntents.Cancel(ctx, id, &stripe.PaymentIntentCancelParams{Params: a.params(call.Attempt.Key())}); err != nil {
			return a.noAnswer(err)
		}
		return declined("amount_changed", "the order's total has changed since the payment was confirmed, so that was released; create a new Stripe payment")
	}
	return judgeIntent(intent, call.Attempt)
}

// captureBefore returns when an intent's hold lapses, if its charge has been read.
func captureBefore(intent *stripe.PaymentIntent) time.Time {
	charge := intent.LatestCharge
	if charge == nil || charge.PaymentMethodDetails == nil || charge.PaymentMethodDetails.Card == nil || charge.PaymentMethodDetails.Card.CaptureBefore == 0 {
		return time.Time{}
	}
	return time.Unix(charge.PaymentMethodDetails.Card.CaptureBefore, 0).UTC()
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
		verdict = resources.Verdict{Outcome: resources.Succeeded, Card: cardOf(intent.Customer, intent.PaymentMethod), HoldUntil: captureBefore(intent)}
		verdict.Captured = intent.Status == stripe.PaymentIntentStatusSucceeded
	case stripe.PaymentIntentStatusRequiresAction:
		verdict = declined(resources.CodeAuthenticate, "the customer has to authenticate this payment")
	case stripe.PaymentIntentStatusRequiresPaymentMethod, stripe.PaymentIntentStatusRequiresConfirmation:
		verdict = declined("not_confirmed", "the PaymentIntent has not been confirmed; confirm it with its client_secret first")
		if intent.LastPaymentError != nil {
			verdict = refusedBy(intent.LastPaymentError, adviceIn(intent.LastResponse))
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
	saved := detailsOf(method)
	saved.CustomerToken = customer.ID
	return saved
}

func detailsOf(method *stripe.PaymentMethod) *resources.Card {
	saved := &resources.Card{Token: method.ID}
	if card := method.Card; card != nil && card.ExpYear > 0 {
		saved.Brand, saved.Last4, saved.ExpiresAt = string(card.Brand), card.Last4, resources.EndOfMonth(card.ExpMonth, card.ExpYear)
		saved.Name = saved.Brand + " " + saved.Last4
	}
	return saved
}
