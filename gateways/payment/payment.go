// Package payment calls payment gateways, and gives each answer as a resources.Verdict.
// Whatever is not plainly a success or a decline is unknown.
package payment

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptrace"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"rondo/gateways/outbound"
	"rondo/resources"
	"rondo/resources/money"
)

// Timeout bounds all the requests of one call, so that it ends inside its lease.
const Timeout = resources.PaymentLease - 5*time.Second

// Call is one try at an attempt.
type Call struct {
	Gateway resources.OnlineGateway
	Attempt *resources.PaymentAttempt
	Order   *resources.Order
	Source  resources.CardSource
	// Prior is the transaction that a capture, a void or a refund acts on.
	Prior *resources.Transaction
	// Body is the document for an external gateway.
	Body []byte
	// CardGone is true if the gateway has said that it no longer has the source's card, and TestShop in a shop that takes test cards.
	CardGone, TestShop bool
	// LostSince is set in a shop that has gone back in time, and so may have forgotten payments that were made after it.
	LostSince time.Time
}

// repeats reports whether an earlier call may have moved money.
func (c Call) repeats() bool { return c.Attempt.Sent > 1 }

// looksFirst reports whether the gateway may have done this already, under a key that it has since forgotten.
func (c Call) looksFirst() bool { return c.repeats() || !c.LostSince.IsZero() }

// Client calls gateways of any type.
type Client struct {
	http *http.Client
	now  func() time.Time
}

// NewClient returns a client that signs with real time from now.
func NewClient(guard outbound.Guard, now func() time.Time) *Client {
	return &Client{http: guard.Client(Timeout), now: now}
}

// Ask makes a call.
func (c *Client) Ask(ctx context.Context, call Call) resources.Verdict {
	if verdict, known := knownAnswer(call); known {
		return verdict
	}
	var connected atomic.Bool
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }})
	watch, client := &watcher{RoundTripper: c.http.Transport}, *c.http
	client.Transport = watch

	var verdict resources.Verdict
	switch gateway := call.Gateway.(type) {
	case *resources.ExternalGateway:
		verdict = askExternal(ctx, &client, gateway, call, c.now())
	case *resources.StripeGateway:
		verdict = stripeAccount(&client, gateway).ask(ctx, call)
	}
	if verdict.Outcome == resources.Unknown {
		verdict.Unsent, verdict.RetryAfter = !connected.Load(), rest(watch.status, watch.header, c.now())
	}
	return tidy(doubtTooSmall(call, verdict))
}

// doubtTooSmall blames the set-up if a renewal that is far above any minimum is declined as too small. To carry it would send goods unpaid, month after month.
func doubtTooSmall(call Call, v resources.Verdict) resources.Verdict {
	const usualMinimum, far = 50, 20
	a := call.Attempt
	if v.Outcome != resources.Declined || !v.Says(resources.CodeTooSmall) || !a.Renewal || a.Operation == resources.Voiding ||
		a.Amount/far < max(resources.MinimumAt(call.Gateway, a.CurrencyCode), usualMinimum) {
		return v
	}
	return rejected(v.Code, "the gateway says that %s is too little to charge; if that is so, set its min_amount_cents", money.Format(a.Amount, a.CurrencyCode))
}

// knownAnswer answers for money that is taken, for a card that is gone, and for a test card. One of those that works goes to its gateway, if that has an endpoint.
func knownAnswer(call Call) (resources.Verdict, bool) {
	if call.Attempt.Taken {
		return resources.Verdict{Outcome: resources.Succeeded, Token: call.Prior.Token}, true
	}
	op := call.Attempt.Operation
	if op == resources.Authorizing && call.CardGone && !call.repeats() {
		return declined(resources.CodeCardGone, "the card has been removed at the gateway"), true
	}
	gateway, isExternal := call.Gateway.(*resources.ExternalGateway)
	if !isExternal || !call.TestShop || call.Source == nil {
		return resources.Verdict{}, false
	}
	code, isTest := call.Source.Card().TestCode()
	customerIsThere := call.Source.Payment().SessionID != "" && call.Order.PlacedAt.IsZero()
	if op == resources.Authorizing && isTest && code != "" && !customerIsThere {
		return declined(code, "the test card was declined"), true
	}
	return resources.Verdict{Outcome: resources.Succeeded, Token: "test_" + call.Attempt.ID}, isTest && gateway.URL(op) == ""
}

// watcher keeps the head of the last answer, whatever its body turns out to be.
type watcher struct {
	http.RoundTripper
	status int
	header http.Header
}

func (w *watcher) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := w.RoundTripper.RoundTrip(request)
	if err == nil {
		w.status, w.header = response.StatusCode, response.Header
	}
	return response, err
}

func unknown(format string, args ...any) resources.Verdict {
	return resources.Verdict{Message: fmt.Sprintf(format, args...)}
}

func declined(code, format string, args ...any) resources.Verdict {
	return resources.Verdict{Outcome: resources.Declined, Code: code, Message: fmt.Sprintf(format, args...)}
}

// faulty is for an answer that points at the merchant's set-up, and does not show that the key is unused.
func faulty(format string, args ...any) resources.Verdict {
	return resources.Verdict{Fault: true, Message: fmt.Sprintf(format, args...)}
}

// rejected is for a refusal that has moved no money, and that is not about the card.
func rejected(code, format string, args ...any) resources.Verdict {
	return resources.Verdict{Outcome: resources.Rejected, Fault: true, Code: code, Message: fmt.Sprintf(format, args...)}
}

func wrongAmount(got int64, currency string, a *resources.PaymentAttempt) resources.Verdict {
	return unknown("the gateway reports %s, but the order is for %s", money.Format(got, currency), money.Format(a.Amount, a.CurrencyCode))
}

// rest returns how long a 429, or a Retry-After header, asks for no calls.
func rest(status int, header http.Header, now time.Time) time.Duration {
	var wait time.Duration
	if status == http.StatusTooManyRequests {
		wait = 5 * time.Second
	}
	if seconds, err := strconv.ParseInt(header.Get("Retry-After"), 10, 32); err == nil {
		wait = time.Duration(seconds) * time.Second
	} else if at, err := http.ParseTime(header.Get("Retry-After")); err == nil {
		wait = at.Sub(now)
	}
	return min(max(wait, 0), 24*time.Hour)
}

// tidy makes a gateway's own words fit to store.
func tidy(v resources.Verdict) resources.Verdict {
	const longest = 255
	for _, text := range []*string{&v.Code, &v.Message, &v.Advice} {
		*text = strings.ToValidUTF8(strings.ReplaceAll((*text)[:min(len(*text), longest)], "\x00", ""), "")
	}
	return v
}
