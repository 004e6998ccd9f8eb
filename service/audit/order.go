package audit

import (
	"slices"

	"rondo/resources"
	"rondo/service/unit"
)

// movements gives each payment status the operations that have succeeded, once each.
var movements = map[resources.PaymentStatus][]resources.Operation{
	resources.Authorized: {resources.Authorizing},
	resources.Paid:       {resources.Authorizing, resources.Capturing},
	resources.Voided:     {resources.Authorizing, resources.Voiding},
	resources.Refunded:   {resources.Authorizing, resources.Capturing, resources.Refunding},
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
	for _, ledger := range resources.Ledgers {
		in.Fetch(ledger.Kind, "order_id", ids...)
	}
	for _, o := range orders {
		in.money(o)
		in.require(o.SubscriptionID == "" || o.Extra || runs[o.ID], o, "is a target order without a run")
		in.require(!o.Paying() || unit.Get[*resources.PaymentAttempt](in, o.AttemptID) != nil, o, "waits for a payment attempt that is gone")
		if !o.PlacedAt.IsZero() {
			in.announced(o, "place")
		}
	}
}

func (in *inspection) money(o *resources.Order) {
	for _, op := range []resources.Operation{resources.Authorizing, resources.Capturing, resources.Voiding, resources.Refunding} {
		kind, succeeded, want := resources.Ledgers[op].Kind, 0, 0
		for _, record := range in.Find(kind, "order_id", o.ID) {
			if movement, _ := record.(resources.Movement); movement.Result().Succeeded {
				succeeded++
				in.require(movement.Result().Amount == o.TotalWithTaxes, o, "totals %d, but %s/%s is for %d",
					o.TotalWithTaxes, kind.Type, record.Head().ID, movement.Result().Amount)
			}
		}
		if slices.Contains(movements[o.PaymentStatus], op) {
			want = 1
		}
		in.require(succeeded == want, o, "is %s, with %d successful %s", o.PaymentStatus, succeeded, kind.Type)
	}
	holdsMoney := o.PaymentStatus == resources.Authorized || o.PaymentStatus == resources.Paid
	in.require(!holdsMoney || o.Stands(), o, "is %s, but %s", o.PaymentStatus, o.Status)
	in.require(!o.Stands() || o.PaymentStatus != resources.Unpaid, o, "is %s, but unpaid", o.Status)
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
