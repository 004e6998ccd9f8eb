package payment

import (
	"context"

	"rondo/resources"
	"rondo/resources/locale"
)

// SessionCall is one request about a payment session.
type SessionCall struct {
	Gateway resources.OnlineGateway
	Session *resources.PaymentSession
	// Order is nil if the session only saves a card.
	Order *resources.Order
	// Email is the customer's, and Customer the gateway's token for them, if it has one.
	Email, Customer string
	// ResumeURL is where the gateway sends the customer afterwards.
	ResumeURL string
	// Language is for what Rondo itself says on the page.
	Language *locale.Locale
	// Body is the document for an external gateway.
	Body []byte
}

// Page is where a customer goes for a session, with the gateway's id of that.
type Page struct{ Token, URL string }

// host is a gateway that has pages for its customers.
type host interface {
	openSession(context.Context, SessionCall) (Page, resources.Verdict)
	readSession(context.Context, SessionCall) (resources.SessionResult, resources.Verdict)
	voidSession(context.Context, SessionCall) resources.Verdict
}

var done = resources.Verdict{Outcome: resources.Succeeded}

func (c *Client) hostOf(gateway resources.OnlineGateway) host {
	if stripe, ok := gateway.(*resources.StripeGateway); ok {
		return stripeAccount(c.http, stripe)
	}
	external, _ := gateway.(*resources.ExternalGateway) // There is no third type.
	return externalHost{c, external}
}

// OpenSession has the gateway make a session's page. It moves no money, and a repeat gives the same page.
func (c *Client) OpenSession(ctx context.Context, call SessionCall) (Page, resources.Verdict) {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	page, verdict := c.hostOf(call.Gateway).openSession(ctx, call)
	if verdict.Outcome == resources.Succeeded && resources.PaymentSessions.Field("return_url").Check(page.URL[:min(len(page.URL), 2000)]) != nil {
		return Page{}, unknown("the gateway's answer has no url that starts with http:// or https://")
	}
	return page, tidy(verdict)
}

// ReadSession asks the gateway what has come of a session. The result holds only if the verdict is a success.
func (c *Client) ReadSession(ctx context.Context, call SessionCall) (resources.SessionResult, resources.Verdict) {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	result, verdict := c.hostOf(call.Gateway).readSession(ctx, call)
	return result, tidy(verdict)
}

// VoidSession gives back what was paid in a session. It is safe to repeat.
func (c *Client) VoidSession(ctx context.Context, call SessionCall) resources.Verdict {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	return tidy(c.hostOf(call.Gateway).voidSession(ctx, call))
}
