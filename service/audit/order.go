package audit

import (
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// movements gives each payment status the operations that have succeeded, once each. Refunds can be several.
var movements = map[resources.PaymentStatus][]resources.Operation{
	resources.Authorized: {resources.Authorizing},
	resources.Paid:       {resources.Authorizing, resources.Capturing},
	resources.Voided:     {resources.Authorizing, resources.Voiding},
	resources.Refunded:   {resources.Authorizing, resources.Capturing},

	resources.PartiallyRefunded: {resources.Authorizing, resources.Capturing},
}

// orders checks that money and orders match one to one.
func (in *inspection) orders(ids []string) {
	orders := unit.All[*resources.Order](in, "id", ids...)
	var subscriptions []string
	for _, o := range orders {
		subscriptions = append(subscriptions, o.SubscriptionID)
	}
	runs := map[string]bool{}
	for _, run := range unit.All[*resources.Run](in, "order_subscription_id", subscriptions...) {
		runs[run.TargetOrderID] = true
	}
	in.Fetch(resources.Events, "resource_id", ids...)
	in.Fetch(resources.Disputes, "order_id", ids...)
	for _, ledger := range resources.Ledgers {
		in.Fetch(ledger.Kind, "order_id", ids...)
	}
	in.Fetch(resources.LineItems, "order_id", ids...)
	for _, o := range orders {
		in.taxes(o)
		in.users(o)
		in.agreed(o)
		in.booked(o)
		in.money(o)
		in.refunds(o)
		disputed := slices.ContainsFunc(unit.All[*resources.Dispute](in, "order_id", o.ID), (*resources.Dispute).Reverses)
		in.require(o.Disputed == disputed, o, "has disputed %t, but its disputes say %t", o.Disputed, disputed)
		in.require(o.SubscriptionID == "" || o.Extra || runs[o.ID], o, "is a target order without a run")
		in.require(!o.Paying() || unit.Get[*resources.PaymentAttempt](in, o.AttemptID) != nil, o, "waits for a payment attempt that is gone")
		if !o.PlacedAt.IsZero() {
			in.announced(o, "place")
			// A gateway's answer can come after the time, to a question that was asked before it.
			in.require(o.GatewayID != "" || o.CheckUnexpired(o.PlacedAt) == nil, o, "was placed after it had expired")
		}
	}
}

// taxes checks that the tax of an order is that of its lines and its shipping.
func (in *inspection) taxes(o *resources.Order) {
	var ofLines int64
	for _, line := range unit.All[*resources.LineItem](in, "order_id", o.ID) {
		ofLines += line.Tax
	}
	installation := unit.Get[*resources.Installation](in, resources.InstallationID)
	told := installation != nil && installation.SplitsTaxes()
	in.require(ofLines == o.LinesTax() || !told, o, "has %d of tax on its lines, but they add up to %d", o.LinesTax(), ofLines)
}

// successes returns an order's successful transactions of an operation, oldest first.
func (in *inspection) successes(o *resources.Order, op resources.Operation) []resources.Movement {
	all := schema.Typed[resources.Movement](in.Find(resources.Ledgers[op].Kind, "order_id", o.ID))
	return slices.DeleteFunc(all, func(m resources.Movement) bool { return !m.Result().Succeeded })
}

// money allows for each authorization that came to nothing, and for a void of it.
func (in *inspection) money(o *resources.Order) {
	for _, op := range []resources.Operation{resources.Authorizing, resources.Capturing, resources.Voiding} {
		kind, found := resources.Ledgers[op].Kind, in.successes(o, op)
		var want int64
		setToNothing := op == resources.Authorizing && o.PaymentStatus == resources.Free && o.TotalFromGateway
		if slices.Contains(movements[o.PaymentStatus], op) && !o.HoldLapsed || setToNothing {
			want = 1
		}
		if want == 1 && len(found) > 0 {
			last := found[len(found)-1]
			in.require(last.Result().Amount == o.TotalWithTaxes, o, "totals %d, but %s/%s is for %d", o.TotalWithTaxes, kind.Type, last.Head().ID, last.Result().Amount)
		}
		lost := map[resources.Operation]int64{resources.Authorizing: o.LostHolds, resources.Voiding: min(o.LostHolds, max(int64(len(found))-want, 0))}[op]
		in.require(int64(len(found)) == want+lost, o, "is %s, with %d successful %s", o.PaymentStatus, len(found), kind.Type)
	}
	holdsMoney := o.PaymentStatus == resources.Authorized || o.HoldsCapture()
	refundFailed := slices.ContainsFunc(unit.All[*resources.Refund](in, "order_id", o.ID), func(r *resources.Refund) bool { return !r.Succeeded })
	disputed := len(in.Find(resources.Disputes, "order_id", o.ID)) > 0
	in.require(!holdsMoney || o.Stands() || o.Paying() || refundFailed || disputed, o, "is %s, but %s", o.PaymentStatus, o.Status)
	in.require(!o.Stands() || o.PaymentStatus != resources.Unpaid, o, "is %s, but unpaid", o.Status)
}

// refunds checks that they add up to what the order says, and to no more than was captured.
func (in *inspection) refunds(o *resources.Order) {
	var sum int64
	for _, refund := range in.successes(o, resources.Refunding) {
		sum += refund.Result().Amount
	}
	in.require(sum == o.AmountRefunded(), o, "has %d refunded, but its successful refunds add up to %d", o.AmountRefunded(), sum)
	partly := sum > 0 && sum < o.TotalWithTaxes
	in.require(sum <= o.TotalWithTaxes && partly == (o.PaymentStatus == resources.PartiallyRefunded), o, "is %s, with %d of %d refunded", o.PaymentStatus, sum, o.TotalWithTaxes)
}

// sessions checks that what was paid in a session went to its order once, or else is given back.
func (in *inspection) sessions(ids []string) {
	for _, s := range unit.All[*resources.PaymentSession](in, "id", ids...) {
		waiting := s.Status == resources.SessionPending || s.Status == resources.SessionOpen || s.Status == resources.SessionVoiding
		in.require(!waiting || !s.DueAt.IsZero(), s, "is %s, and not due for the workers", s.Status)
		used := slices.DeleteFunc(unit.All[*resources.Authorization](in, "order_id", s.OrderID), func(a *resources.Authorization) bool {
			return !a.Succeeded || a.Token != s.PaymentToken
		})
		if s.PaymentToken != "" && s.Status == resources.SessionCompleted {
			in.require(len(used) == 1, s, "is completed, and its payment has authorized its order %d times", len(used))
		} else if s.PaymentToken != "" && s.Status != resources.SessionOpen {
			in.require(len(used) == 0, s, "is %s, but its payment has authorized its order", s.Status)
		}
	}
}

// attempts checks that each open attempt locks its order, and has a gateway to ask.
func (in *inspection) attempts(ids []string) {
	for _, a := range unit.All[*resources.PaymentAttempt](in, "id", ids...) {
		order := unit.Get[*resources.Order](in, a.OrderID)
		in.require(order != nil && order.AttemptID == a.ID, a, "is not the attempt that its order waits for")
		gateways := len(in.Find(resources.ExternalGateways, "id", a.GatewayID)) + len(in.Find(resources.StripeGateways, "id", a.GatewayID))
		in.require(gateways == 1, a, "has no gateway")
	}
}
