package payment

import (
	"context"
	"errors"
	"strings"

	"github.com/stripe/stripe-go/v85"

	"rondo/resources"
)

// openSession makes a Checkout Session. Capture is manual, so that a payment which comes too late is only released.
func (a account) openSession(ctx context.Context, call SessionCall) (Page, resources.Verdict) {
	session, tag := call.Session, map[string]string{sessionTag: call.Session.ID}
	params := &stripe.CheckoutSessionCreateParams{
		Mode: &session.Mode, PaymentMethodTypes: []*string{new("card")}, ClientReferenceID: &session.ID, Metadata: tag,
		SuccessURL: &call.ResumeURL, CancelURL: &call.ResumeURL, ExpiresAt: new(session.ExpiresAt.Unix()), Locale: stripeLocale(session.LanguageCode),
	}
	if session.Pays() {
		params.LineItems = []*stripe.CheckoutSessionCreateLineItemParams{{Quantity: new(int64(1)), PriceData: &stripe.CheckoutSessionCreateLineItemPriceDataParams{
			Currency: new(strings.ToLower(session.CurrencyCode)), UnitAmount: new(stripeAmount(session.Amount, session.CurrencyCode)),
			ProductData: &stripe.CheckoutSessionCreateLineItemPriceDataProductDataParams{Name: new(call.Language.Say("Order {number}", call.Order.Number))},
		}}}
		params.PaymentIntentData = &stripe.CheckoutSessionCreatePaymentIntentDataParams{
			CaptureMethod: new("manual"), SetupFutureUsage: new("off_session"), ApplicationFeeAmount: fee(call.Order),
			Metadata: orderTags(call.Order),
		}
		params.PaymentIntentData.Metadata[sessionTag] = session.ID
		params.AdaptivePricing = &stripe.CheckoutSessionCreateAdaptivePricingParams{Enabled: new(false)}
		// A customer who is asked to confirm a payment is offered the card that they have.
		params.SavedPaymentMethodOptions = &stripe.CheckoutSessionCreateSavedPaymentMethodOptionsParams{
			AllowRedisplayFilters: []*string{new("always"), new("limited"), new("unspecified")},
		}
	} else {
		params.SetupIntentData = &stripe.CheckoutSessionCreateSetupIntentDataParams{Metadata: tag}
	}
	made, err := forCustomer(ctx, a, call.Customer, call.Email, func(customer string) (*stripe.CheckoutSession, error) {
		params.Params, params.Customer = a.params(session.ID+"-"+customer), &customer
		return a.V1CheckoutSessions.Create(ctx, params)
	})
	if err != nil {
		return Page{}, a.failure(err)
	}
	return Page{made.ID, made.URL}, done
}

func (a account) readSession(ctx context.Context, call SessionCall) (resources.SessionResult, resources.Verdict) {
	open := resources.SessionResult{Status: resources.SessionOpen}
	found, err := a.V1CheckoutSessions.Retrieve(ctx, call.Session.Token, &stripe.CheckoutSessionRetrieveParams{Params: a.params("")})
	switch {
	case err != nil:
		return open, a.noAnswer(err)
	case found.Status == stripe.CheckoutSessionStatusExpired:
		return resources.SessionResult{Status: resources.SessionExpired}, done
	case found.Status != stripe.CheckoutSessionStatusComplete:
		return open, done
	case found.SetupIntent != nil:
		verdict := a.checkSetup(ctx, found.SetupIntent.ID)
		return resources.SessionResult{Status: resources.SessionCompleted, Card: verdict.Card}, verdict
	case found.PaymentIntent == nil:
		return open, unknown("the Checkout Session is complete, and has no intent")
	}
	intent, err := a.intent(ctx, found.PaymentIntent.ID)
	switch {
	case err != nil:
		return open, a.noAnswer(err)
	case intent.Status == stripe.PaymentIntentStatusCanceled:
		return resources.SessionResult{Status: resources.SessionExpired}, done
	case intent.Status != stripe.PaymentIntentStatusRequiresCapture && intent.Status != stripe.PaymentIntentStatusSucceeded:
		return open, done
	}
	return resources.SessionResult{
		Status: resources.SessionCompleted, Card: cardOf(intent.Customer, intent.PaymentMethod),
		Payment: &resources.Verdict{Outcome: resources.Succeeded, Token: intent.ID, HoldUntil: captureBefore(intent)},
		Covers:  covers(intent, &resources.PaymentAttempt{Amount: call.Session.Amount, CurrencyCode: call.Session.CurrencyCode}),
	}, done
}

// voidSession releases the hold, or refunds a payment that someone has captured. Neither can be done twice, so it needs no lasting key.
func (a account) voidSession(ctx context.Context, call SessionCall) resources.Verdict {
	id := call.Session.PaymentToken
	intent, err := a.intent(ctx, id)
	switch {
	case err != nil:
		return a.noAnswer(err)
	case intent.Status == stripe.PaymentIntentStatusSucceeded:
		_, err = a.V1Refunds.Create(ctx, &stripe.RefundCreateParams{Params: a.params(""), PaymentIntent: &id, Metadata: map[string]string{sessionTag: call.Session.ID}})
	case intent.Status != stripe.PaymentIntentStatusCanceled:
		_, err = a.V1PaymentIntents.Cancel(ctx, id, &stripe.PaymentIntentCancelParams{Params: a.params("")})
	}
	if refusal, ok := errors.AsType[*stripe.Error](err); err == nil || ok && refusal.Code == stripe.ErrorCodeChargeAlreadyRefunded {
		return done
	}
	return a.failure(err)
}
