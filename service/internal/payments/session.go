package payments

import (
	"cmp"
	"context"
	"crypto/rand"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// HostsSessions reports whether a method's gateway has a page for cards. In a test shop, Rondo's own stands in for an external gateway's,
// unless that sets the total: a platform knows only the cards that it has saved itself.
func HostsSessions(c *change.Change, method *resources.PaymentMethod) bool {
	if method == nil || method.Offline() {
		return false
	}
	external, isExternal := Gateway(c, method.GatewayID).(*resources.ExternalGateway)
	return !isExternal || external.SessionURL != "" || c.Shop.TestMode && !external.SetsTotal
}

// MethodForSessions returns a method if it hosts sessions, else the first in a market that does, else nil. Without a market, any will do.
func MethodForSessions(c *change.Change, preferredID, marketID string) *resources.PaymentMethod {
	if preferred := unit.Get[*resources.PaymentMethod](c, preferredID); HostsSessions(c, preferred) {
		return preferred
	}
	offered := unit.Every[*resources.PaymentMethod](c)
	if marketID != "" {
		offered = catalogue.PaymentMethodsOf(c, marketID)
	}
	for _, method := range offered {
		if HostsSessions(c, method) && !method.StaffOnly {
			return method
		}
	}
	return nil
}

// BeginSession gives a new session its gateway and its addresses. One on a test shop's own page is open at once.
func BeginSession(c *change.Change, s *resources.PaymentSession, method *resources.PaymentMethod) {
	pages := change.Installation(c).PublicURL + resources.SessionPath + s.ID
	s.PaymentMethodID, s.GatewayID, s.Actor = method.ID, method.GatewayID, c.Actor
	s.ResumeURL, s.ExpiresAt = pages+"/return", c.RealTime().Add(resources.SessionLife).Truncate(time.Second)
	s.LookLater(c.Now)
	if external, ok := Gateway(c, s.GatewayID).(*resources.ExternalGateway); ok && external.SessionURL == "" {
		s.BuiltIn, s.Token, s.Status = true, rand.Text(), resources.SessionOpen
		s.URL = pages + "/test/" + s.Token
	}
}

// SessionCall returns a request about a session. Its gateway is nil if that has been deleted.
func SessionCall(c *change.Change, s *resources.PaymentSession) (call payment.SessionCall, err error) {
	call = payment.SessionCall{Gateway: Gateway(c, s.GatewayID), Session: s, Order: unit.Get[*resources.Order](c, s.OrderID), ResumeURL: s.ResumeURL}
	call.Language = c.Shop.Languages.Choose(s.LanguageCode)
	if customer := unit.Get[*resources.Customer](c, s.CustomerID); customer != nil {
		call.Email = customer.Email
	}
	if call.Order == nil || !call.Order.Guest {
		call.Customer = cmp.Or(holderOfCard(c, s, call.Order), customerAtGateway(c, s.CustomerID, s.PaymentMethodID))
	}
	if _, isExternal := call.Gateway.(*resources.ExternalGateway); !isExternal {
		return call, nil
	}
	call.Body, err = bodyOf(c, s, []string{"customer", "order.line_items", "order.shipping_address", "order.billing_address"})
	if err == nil {
		call.Body, err = change.WithMeta(call.Body, map[string]any{"customer_token": call.Customer})
	}
	return call, err
}

// holderOfCard returns the gateway's customer that has the card of an order's subscription, so that the page can offer that card.
// Someone who has checked out more than once as a guest is several customers there.
func holderOfCard(c *change.Change, s *resources.PaymentSession, o *resources.Order) string {
	if o == nil {
		return ""
	}
	subscription := unit.Get[*resources.Subscription](c, o.SubscriptionID)
	if subscription == nil {
		return ""
	}
	card := unit.Get[*resources.CustomerPaymentSource](c, subscription.WalletEntryID)
	if card == nil || card.Detached || card.PaymentMethodID != s.PaymentMethodID {
		return ""
	}
	return card.CustomerToken
}

// OpenSession has the gateway make the page of a session that has just been saved.
func (g Caller) OpenSession(ctx context.Context, id string) (schema.Record, error) {
	c := g.Shop.Look(ctx)
	s := unit.Get[*resources.PaymentSession](c, id)
	if s == nil {
		return nil, c.Result(change.NotFound(resources.PaymentSessions, id))
	}
	if s.Status != resources.SessionPending {
		return s, nil
	}
	call, err := SessionCall(c, s)
	if err := c.Result(err); err != nil {
		return nil, err
	}
	if call.Gateway == nil || s.Pays() && call.Order == nil {
		return nil, problem.New(problem.Validation, "the session's order or gateway has been deleted")
	}
	page, verdict := g.Client.OpenSession(ctx, call)
	if err := g.refusalOf(ctx, s.GatewayID, verdict); err != nil {
		return nil, err
	}
	err = g.Shop.Commit(ctx, access.System, func(c *change.Change) error {
		s = unit.Get[*resources.PaymentSession](c, id)
		if s != nil && s.URL == "" {
			s.Status, s.Token, s.URL = resources.SessionOpen, page.Token, page.URL
			s.Looks = 0
			s.LookLater(c.Now)
		}
		return nil
	})
	return s, err
}

// ReadSession returns what has come of a session. The verdict is no success if its gateway could not tell.
func (g Caller) ReadSession(ctx context.Context, call payment.SessionCall) (resources.SessionResult, resources.Verdict) {
	s, known := call.Session, resources.Verdict{Outcome: resources.Succeeded}
	switch {
	case s.BuiltIn && s.Card.Token != "":
		return resources.SessionResult{Status: resources.SessionCompleted, Card: &s.Card}, known
	case (s.BuiltIn || s.AwaitsPage()) && s.ExpiresAt.After(g.Shop.DB.RealTime()):
		return resources.SessionResult{Status: resources.SessionOpen}, known
	case s.BuiltIn || s.URL == "" || call.Gateway == nil:
		return resources.SessionResult{Status: resources.SessionExpired}, known
	}
	return g.Client.ReadSession(ctx, call)
}

// SourceFromSession gives an order a payment source with the card, and any payment, of a session.
func SourceFromSession(c *change.Change, o *resources.Order, s *resources.PaymentSession, method *resources.PaymentMethod) {
	NewSource(c, o, method, nil)
	source := CardSourceOf(c, o)
	source.UseCard(s.Card)
	o.NoteCard(source, s.Card)
	source.Payment().SessionID = s.ID
	switch typed := source.(type) {
	case *resources.StripePayment:
		typed.StripeID = s.PaymentToken
	case *resources.ExternalPayment:
		typed.Options = schema.Object(`{"payment_session_id":"` + s.ID + `"}`)
	}
}
