package payment

import (
	"cmp"
	"context"
	"errors"
	"net/http"

	"github.com/stripe/stripe-go/v85"

	"rondo/resources"
)

// The metadata keys that tie a Stripe object to the attempt, or the payment session, that made it.
const (
	attemptTag = "rondo_attempt"
	sessionTag = "rondo_session"
	// cycleTag is the same on every payment of one renewal, whichever way it is paid, and after a restore too.
	cycleTag = "rondo_cycle"
)

// account calls one Stripe account.
type account struct {
	*stripe.Client
	gateway *resources.StripeGateway
}

// stripeBackend turns the library's retries off, as Rondo's own are durable, and its log, which quotes answers.
func stripeBackend(client *http.Client, gateway *resources.StripeGateway) stripe.Backend {
	return stripe.GetBackendWithConfig(stripe.APIBackend, &stripe.BackendConfig{
		HTTPClient: client, URL: new(cmp.Or(gateway.APIURL, stripe.APIURL)),
		MaxNetworkRetries: new(int64(0)), EnableTelemetry: new(false), LeveledLogger: &stripe.LeveledLogger{Level: stripe.LevelNull},
	})
}

func stripeAccount(client *http.Client, gateway *resources.StripeGateway) account {
	return account{stripe.NewClient(gateway.Login, stripe.WithBackends(&stripe.Backends{API: stripeBackend(client, gateway)})), gateway}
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
	case source.Saved.Token != "" && (source.StripeID == "" || call.Order.HoldLapsed):
		return a.chargeSaved(ctx, call, source.Saved)
	default:
		return a.checkConfirmed(ctx, call, source.StripeID)
	}
}

func (a account) intent(ctx context.Context, id string) (*stripe.PaymentIntent, error) {
	return a.V1PaymentIntents.Retrieve(ctx, id, &stripe.PaymentIntentRetrieveParams{Params: a.params(""), Expand: []*string{new("payment_method"), new("latest_charge")}})
}

// reach moves an intent to a status. A repeat looks first, since Stripe may have forgotten the key or stored a 500 under it.
func (a account) reach(ctx context.Context, call Call, status stripe.PaymentIntentStatus, move func() (*stripe.PaymentIntent, error)) resources.Verdict {
	var intent *stripe.PaymentIntent
	var err error
	if call.looksFirst() {
		if intent, err = a.intent(ctx, call.Prior.Token); err != nil {
			return a.noAnswer(err)
		}
	}
	if intent == nil || intent.Status != status {
		intent, err = move()
	}
	refusal, refused := errors.AsType[*stripe.Error](err)
	if refused && refusal.PaymentIntent != nil && refusal.PaymentIntent.Status == status {
		intent, err = refusal.PaymentIntent, nil // It was done in Stripe's dashboard.
	}
	switch {
	case err != nil && refused && holdLapsed(refusal):
		return declined(resources.CodeHoldLapsed, "the authorization has lapsed")
	case err != nil:
		return a.failure(err)
	case intent.Status != status:
		return unknown("the PaymentIntent is %q, not %s", intent.Status, status)
	}
	return resources.Verdict{Outcome: resources.Succeeded, Token: intent.ID, Uncaptured: uncaptured(intent)}
}

// uncaptured returns what was released of an intent that was captured in part, as Stripe's dashboard allows. Stripe makes no refund for that.
func uncaptured(intent *stripe.PaymentIntent) int64 {
	if intent.AmountReceived == 0 {
		return 0
	}
	return ownAmount(intent.Amount-intent.AmountReceived, string(intent.Currency))
}

// holdLapsed reports whether a capture came too late. Someone who cancels an intent gives one of the other reasons, or none.
func holdLapsed(refusal *stripe.Error) bool {
	if intent := refusal.PaymentIntent; intent != nil && intent.Status == stripe.PaymentIntentStatusCanceled {
		return intent.CancellationReason == "" || ranOut(intent)
	}
	return refusal.Code == stripe.ErrorCodeChargeExpiredForCapture || refusal.Code == stripe.ErrorCodeCaptureChargeAuthorizationExpired
}

func ranOut(intent *stripe.PaymentIntent) bool {
	return intent.CancellationReason == stripe.PaymentIntentCancellationReasonAutomatic || intent.CancellationReason == stripe.PaymentIntentCancellationReasonExpired
}

func (a account) capture(ctx context.Context, call Call) resources.Verdict {
	return a.reach(ctx, call, stripe.PaymentIntentStatusSucceeded, func() (*stripe.PaymentIntent, error) {
		return a.V1PaymentIntents.Capture(ctx, call.Prior.Token, &stripe.PaymentIntentCaptureParams{Params: a.params(call.Attempt.Key())})
	})
}

func (a account) void(ctx context.Context, call Call) resources.Verdict {
	return a.reach(ctx, call, stripe.PaymentIntentStatusCanceled, func() (*stripe.PaymentIntent, error) {
		return a.V1PaymentIntents.Cancel(ctx, call.Prior.Token, &stripe.PaymentIntentCancelParams{Params: a.params(call.Attempt.Key())})
	})
}

func tags(call Call) map[string]string {
	tags := orderTags(call.Order)
	tags[attemptTag] = call.Attempt.ID
	return tags
}

func orderTags(order *resources.Order) map[string]string {
	tags := map[string]string{"rondo_order": order.Number}
	if order.KeyStem != "" {
		tags[cycleTag] = order.KeyStem
	}
	return tags
}
