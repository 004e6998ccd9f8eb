package payments

import (
	"fmt"
	"slices"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// orderParts is what an external gateway is sent beside the source or the transaction.
var orderParts = []string{"order.line_items", "order.customer", "order.shipping_address", "order.billing_address", "order.payment_source"}

// Lease takes those of one gateway's attempts that may be called now, and returns
// their calls. Once it has committed, no other process makes them for a while.
func Lease(c *change.Change, ids []string) ([]payment.Call, error) {
	now := c.RealTime()
	attempts := slices.DeleteFunc(unit.All[*resources.PaymentAttempt](c, "id", ids...), func(a *resources.PaymentAttempt) bool { return !MayCall(c, a, now) })
	var paying []schema.Record
	for _, o := range OrdersOf(c, attempts) {
		paying = append(paying, o)
	}
	c.Preload(paying, "payment_source")
	fetchCards(c, attempts)
	if len(attempts) > 0 && Gateway(c, attempts[0].GatewayID).Kind() == resources.ExternalGateways {
		c.PreloadIfSmall(paying, "line_items", "customer", "shipping_address", "billing_address")
	}
	var calls []payment.Call
	bytes := 0
	for _, a := range attempts {
		if bytes > maxLeasedBytes {
			break
		}
		a.Lease(now)
		call, err := callOf(c, a)
		if err != nil {
			return nil, err
		}
		calls = append(calls, call)
		bytes += len(call.Body)
	}
	return calls, nil
}

// MayCall reports whether an attempt is due and free. The first call of a
// request goes out even while the gateway rests, as someone is waiting for it.
func MayCall(c *change.Change, a *resources.PaymentAttempt, realTime time.Time) bool {
	gateway := Gateway(c, a.GatewayID)
	if gateway == nil || a.Renewal && c.Held() {
		return false
	}
	awaited := a.Calls == 0 && a.Actor != access.System.Actor() && !a.Renewal
	resting := gateway.Brake().HeldUntil.After(c.Now)
	return (awaited || !resting) && resources.Reached(a.DueAt, c.Now) && !a.Leased(realTime)
}

func callOf(c *change.Change, a *resources.PaymentAttempt) (call payment.Call, err error) {
	call = payment.Call{Gateway: Gateway(c, a.GatewayID), Attempt: a, Order: unit.Get[*resources.Order](c, a.OrderID)}
	if call.Order != nil {
		call.Source = CardSourceOf(c, call.Order)
	}
	call.TestShop, call.CardGone = c.Shop.TestMode, a.Operation == resources.Authorizing && cardGone(c, call.Source)
	call.LostSince = change.Installation(c).LostSince(c.RealTime())
	var subject schema.Record
	if kind := a.Operation.ActsOn(); kind == nil {
		subject = call.Source
	} else if prior := lastSuccess(c, kind, a.OrderID); prior != nil {
		subject, call.Prior = prior, prior.Result()
	}
	if subject == nil {
		return call, fmt.Errorf("payment attempt %s has nothing to act on", a.ID)
	}
	if call.Gateway.Kind() == resources.ExternalGateways {
		call.Body, err = bodyOf(c, subject, orderParts)
	}
	if call.Body != nil && a.Operation == resources.Refunding {
		call.Body, err = change.WithMeta(call.Body, map[string]any{"amount_cents": a.Amount, "reason": a.Reason})
	}
	if external, _ := call.Gateway.(*resources.ExternalGateway); call.Body != nil && a.TakesTotalFrom(external, call.Order) {
		call.Body, err = change.WithMeta(call.Body, map[string]any{"purpose": call.Order.Purpose()})
	}
	return call, err
}

// fetchCards reads the wallet entries that some attempts would charge, in one query.
func fetchCards(c *change.Change, attempts []*resources.PaymentAttempt) {
	var ids []string
	for _, o := range OrdersOf(c, attempts) {
		if source := CardSourceOf(c, o); source != nil && o.PaymentStatus == resources.Unpaid {
			ids = append(ids, source.Payment().WalletEntryID)
		}
	}
	c.Fetch(resources.CustomerPaymentSources, "id", ids...)
}

func cardGone(c *change.Change, source resources.CardSource) bool {
	if source == nil {
		return false
	}
	entry := unit.Get[*resources.CustomerPaymentSource](c, source.Payment().WalletEntryID)
	return entry != nil && entry.Detached
}
