package payment

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/stripe/stripe-go/v85"
	stripewebhook "github.com/stripe/stripe-go/v85/webhook"

	"rondo/resources"
)

// eventTolerance is how old a signature may be. Stripe signs each delivery afresh.
const eventTolerance = 5 * time.Minute

// ErrForgedEvent means that an event was not signed just now with the gateway's secret.
var ErrForgedEvent = errors.New("the Stripe-Signature must be of this body, under five minutes old, and made with the gateway's webhook_endpoint_secret")

// ReadStripeEvent checks and reads one of Stripe's events, of any API version. The notice is empty if it is about nothing that Rondo follows.
func (c *Client) ReadStripeEvent(gateway *resources.StripeGateway, body []byte, signature string) (Notice, error) {
	signedWith := func(secret string) bool {
		return secret != "" && stripewebhook.ValidatePayloadIgnoringTolerance(body, signature, secret) == nil
	}
	if !signedWith(gateway.EventSecret) && !signedWith(gateway.Overlapping(c.now())) || c.now().Sub(signedAt(signature)) > eventTolerance {
		return Notice{}, ErrForgedEvent
	}
	var event struct {
		Type, Account string
		Created       int64
		Data          struct{ Object json.RawMessage }
	}
	if err := json.Unmarshal(body, &event); err != nil {
		return Notice{}, errors.New("the body is not the JSON of an event")
	}
	if event.Account != "" && event.Account != gateway.ConnectedAccount {
		return Notice{}, nil
	}
	notice, err := noticeOf(event.Type, event.Data.Object)
	if err != nil {
		return Notice{}, fmt.Errorf("the object of this %.60s event cannot be read", event.Type)
	}
	notice.At = time.Unix(event.Created, 0).UTC()
	return notice, nil
}

// signedAt returns the time that the library has checked the signature with: the header's last.
func signedAt(header string) (at time.Time) {
	for pair := range strings.SplitSeq(header, ",") {
		if text, isTime := strings.CutPrefix(pair, "t="); isTime {
			seconds, _ := strconv.ParseInt(text, 10, 64)
			at = time.Unix(seconds, 0)
		}
	}
	return at
}

func noticeOf(event string, object []byte) (Notice, error) {
	switch {
	case strings.HasPrefix(event, "charge.dispute."):
		return read(object, disputeNotice)
	case strings.HasPrefix(event, "refund."), event == "charge.refund.updated":
		// One refund cannot be booked by itself: it may take the place of another, whose failure has not been heard of yet.
		return read(object, func(r *stripe.Refund) Notice { return Notice{Payment: idOf(r.PaymentIntent), Refunds: []Refund{}} })
	case event == "charge.refunded":
		return read(object, func(c *stripe.Charge) Notice { return Notice{Payment: idOf(c.PaymentIntent), Refunds: []Refund{}} })
	case event == "payment_intent.canceled":
		return read(object, func(i *stripe.PaymentIntent) Notice { return Notice{Payment: i.ID, Hold: &LostHold{Lapsed: ranOut(i)}} })
	case event == "payment_method.updated", event == "payment_method.automatically_updated", event == "payment_method.detached":
		return read(object, func(m *stripe.PaymentMethod) Notice {
			return Notice{Card: detailsOf(m), Detached: event == "payment_method.detached"}
		})
	case strings.HasPrefix(event, "checkout.session."):
		return read(object, func(s *stripe.CheckoutSession) Notice {
			return Notice{SessionID: cmp.Or(s.Metadata[sessionTag], s.ClientReferenceID)}
		})
	}
	return Notice{}, nil
}

func read[T any](object []byte, notice func(*T) Notice) (Notice, error) {
	parsed := new(T)
	if err := json.Unmarshal(object, parsed); err != nil {
		return Notice{}, err
	}
	return notice(parsed), nil
}

func idOf(intent *stripe.PaymentIntent) string { return cmp.Or(intent, &stripe.PaymentIntent{}).ID }

// disputeStatuses has those of Stripe's that are not plainly open.
var disputeStatuses = map[stripe.DisputeStatus]resources.DisputeStatus{
	stripe.DisputeStatusWarningNeedsResponse: resources.DisputeInquiry, stripe.DisputeStatusWarningUnderReview: resources.DisputeInquiry,
	stripe.DisputeStatusWarningClosed: resources.DisputeWon, stripe.DisputeStatusPrevented: resources.DisputeWon,
	stripe.DisputeStatusWon: resources.DisputeWon, stripe.DisputeStatusLost: resources.DisputeLost,
}

func disputeNotice(d *stripe.Dispute) Notice {
	return Notice{Payment: idOf(d.PaymentIntent), Dispute: &Dispute{
		Token: d.ID, Reason: string(d.Reason), Status: cmp.Or(disputeStatuses[d.Status], resources.DisputeOpen), Amount: ownAmount(d.Amount, string(d.Currency)),
	}}
}

// Origin is what Stripe knows of a PaymentIntent that an event names.
type Origin struct {
	// AttemptID or SessionID is set if Rondo made it, and OrderNumber also if a storefront confirmed it.
	AttemptID, SessionID, OrderNumber string
	Captured                          bool
	// Uncaptured is what a partial capture has let go.
	Uncaptured int64
}

// OriginOf reads a PaymentIntent. One that the account does not have has an empty origin.
func (c *Client) OriginOf(ctx context.Context, gateway *resources.StripeGateway, intentID string) (Origin, resources.Verdict) {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	a := stripeAccount(c.http, gateway)
	intent, err := a.intent(ctx, intentID)
	if refusal, ok := errors.AsType[*stripe.Error](err); ok && refusal.HTTPStatusCode == http.StatusNotFound {
		return Origin{}, done
	} else if err != nil {
		return Origin{}, tidy(a.noAnswer(err))
	}
	return Origin{
		AttemptID: intent.Metadata[attemptTag], SessionID: intent.Metadata[sessionTag], OrderNumber: intent.Metadata["rondo_order"],
		Captured: intent.Status == stripe.PaymentIntentStatusSucceeded, Uncaptured: uncaptured(intent),
	}, done
}
