package payment

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"

	"github.com/stripe/stripe-go/v85"

	"rondo/gateways/outbound"
	"rondo/resources"
)

// attemptTag is the metadata key that ties a Stripe object to the attempt that made it.
const attemptTag = "rondo_attempt"

// account calls one Stripe account.
type account struct {
	*stripe.Client
	gateway *resources.StripeGateway
}

// stripeAccount turns the library's retries off, as Rondo's own are durable, and its log, which quotes answers.
func stripeAccount(client *http.Client, gateway *resources.StripeGateway) account {
	backend := stripe.GetBackendWithConfig(stripe.APIBackend, &stripe.BackendConfig{
		HTTPClient: client, URL: new(cmp.Or(gateway.APIURL, stripe.APIURL)),
		MaxNetworkRetries: new(int64(0)), EnableTelemetry: new(false), LeveledLogger: &stripe.LeveledLogger{Level: stripe.LevelNull},
	})
	return account{stripe.NewClient(gateway.Login, stripe.WithBackends(&stripe.Backends{API: backend})), gateway}
}

func (a account) params(key string) stripe.Params {
	return stripe.Params{IdempotencyKey: optional(key), StripeAccount: optional(a.gateway.ConnectedAccount)}
}

func (a account) listParams() stripe.ListParams {
	return stripe.ListParams{Limit: new(int64(100)), StripeAccount: optional(a.gateway.ConnectedAccount)}
}

func optional(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func (a account) ask(ctx context.Context, call Call) resources.Verdict {
	source, _ := call.Source.(*resources.StripePayment)
	switch op := call.Attempt.Operation; {
	case op == resources.Capturing:
		return a.capture(ctx, call)
	case op == resources.Voiding:
		return a.void(ctx, call)
	case op == resources.Refunding:
		return a.refund(ctx, call)
	case op == resources.Tokenizing:
		return a.checkSetup(ctx, source.StripeID)
	case source.Setup:
		return declined("amount_changed", "the order is no longer free; create a new Stripe payment")
	case source.Saved.Token != "":
		return a.chargeSaved(ctx, call, source.Saved)
	default:
		return a.checkConfirmed(ctx, call, source.StripeID)
	}
}

func (a account) intent(ctx context.Context, id string) (*stripe.PaymentIntent, error) {
	return a.V1PaymentIntents.Retrieve(ctx, id, &stripe.PaymentIntentRetrieveParams{Params: a.params(""), Expand: []*string{new("payment_method")}})
}

// reach moves an intent to a status. A repeat looks first, since Stripe may have forgotten the key or stored a 500 under it.
func (a account) reach(ctx context.Context, call Call, status stripe.PaymentIntentStatus, move func() (*stripe.PaymentIntent, error)) resources.Verdict {
	var intent *stripe.PaymentIntent
	var err error
	if call.repeats() {
		if intent, err = a.intent(ctx, call.Prior.Token); err != nil {
			return a.noAnswer(err)
		}
	}
	if intent == nil || intent.Status != status {
		intent, err = move()
	}
	if refusal, ok := errors.AsType[*stripe.Error](err); ok && refusal.PaymentIntent != nil && refusal.PaymentIntent.Status == status {
		intent, err = refusal.PaymentIntent, nil // It was done in Stripe's dashboard.
	}
	switch {
	case err != nil:
		return a.failure(err)
	case intent.Status != status:
		return unknown("the PaymentIntent is %q, not %s", intent.Status, status)
	}
	return resources.Verdict{Outcome: resources.Succeeded, Token: intent.ID}
}

func (a account) capture(ctx context.Context, call Call) resources.Verdict {
	return a.reach(ctx, call, stripe.PaymentIntentStatusSucceeded, func() (*stripe.PaymentIntent, error) {
		return a.V1PaymentIntents.Capture(ctx, call.Prior.Token, &stripe.PaymentIntentCaptureParams{Params: a.params(call.Attempt.ID)})
	})
}

func (a account) void(ctx context.Context, call Call) resources.Verdict {
	return a.reach(ctx, call, stripe.PaymentIntentStatusCanceled, func() (*stripe.PaymentIntent, error) {
		return a.V1PaymentIntents.Cancel(ctx, call.Prior.Token, &stripe.PaymentIntentCancelParams{Params: a.params(call.Attempt.ID)})
	})
}

func (a account) refund(ctx context.Context, call Call) resources.Verdict {
	if call.repeats() {
		for refund, err := range a.V1Refunds.List(ctx, &stripe.RefundListParams{ListParams: a.listParams(), PaymentIntent: &call.Prior.Token}).All(ctx) {
			if err != nil {
				return a.noAnswer(err)
			}
			if refund.Metadata[attemptTag] == call.Attempt.ID {
				return judgeRefund(refund)
			}
		}
	}
	params := &stripe.RefundCreateParams{Params: a.params(call.Attempt.ID), PaymentIntent: &call.Prior.Token, Metadata: tags(call)}
	if call.Order.PlatformFee != nil && *call.Order.PlatformFee > 0 {
		params.RefundApplicationFee = new(true)
	}
	refund, err := a.V1Refunds.Create(ctx, params)
	if refusal, ok := errors.AsType[*stripe.Error](err); ok && refusal.Code == stripe.ErrorCodeChargeAlreadyRefunded {
		return resources.Verdict{Outcome: resources.Succeeded, Token: call.Prior.Token}
	} else if err != nil {
		return a.failure(err)
	}
	return judgeRefund(refund)
}

func judgeRefund(refund *stripe.Refund) resources.Verdict {
	switch refund.Status {
	case stripe.RefundStatusSucceeded, stripe.RefundStatusPending:
		return resources.Verdict{Outcome: resources.Succeeded, Token: refund.ID}
	case stripe.RefundStatusFailed, stripe.RefundStatusCanceled:
		return declined(string(refund.FailureReason), "the refund is %s", refund.Status)
	default:
		return unknown("the refund is %q", refund.Status)
	}
}

func tags(call Call) map[string]string {
	return map[string]string{attemptTag: call.Attempt.ID, "rondo_order": call.Order.Number}
}

// failure judges the error of a request that would have moved money.
func (a account) failure(err error) resources.Verdict {
	refusal, ok := errors.AsType[*stripe.Error](err)
	switch {
	case !ok || refusal.Type != stripe.ErrorTypeCard && refusal.Type != stripe.ErrorTypeInvalidRequest || refusal.Code == stripe.ErrorCodeRateLimit:
	case refusal.Param == "application_fee_amount": // The merchant's mistake uses up none of the customer's retries.
	case refusal.HTTPStatusCode == http.StatusBadRequest, refusal.HTTPStatusCode == http.StatusPaymentRequired,
		refusal.HTTPStatusCode == http.StatusNotFound && refusal.Code == stripe.ErrorCodeResourceMissing:
		return refusedBy(refusal)
	}
	return a.noAnswer(err)
}

func refusedBy(refusal *stripe.Error) resources.Verdict {
	verdict := declined(cmp.Or(string(refusal.DeclineCode), string(refusal.Code)), "%s", refusal.Msg)
	if refusal.PaymentIntent != nil {
		verdict.Token = refusal.PaymentIntent.ID
	}
	return verdict
}

// noAnswer quotes neither an unreadable answer nor Stripe's words about the key, which hold a part of it.
func (a account) noAnswer(err error) resources.Verdict {
	refusal, ok := errors.AsType[*stripe.Error](err)
	if _, onTheWay := errors.AsType[*url.Error](err); onTheWay {
		return unknown("%s", outbound.Explain(err))
	} else if !ok {
		return unknown("Stripe's answer could not be read")
	}
	verdict := unknown("Stripe answered %d: %s", refusal.HTTPStatusCode, refusal.Msg)
	if refusal.HTTPStatusCode == http.StatusUnauthorized || refusal.HTTPStatusCode == http.StatusForbidden {
		verdict.Message = "Stripe does not accept the gateway's login for this request"
	}
	return verdict
}
