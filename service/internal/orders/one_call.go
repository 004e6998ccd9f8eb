package orders

import (
	"strings"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

// takesOneCall reports whether a renewal's authorization is to ask for its capture too.
func takesOneCall(c *change.Change, o *resources.Order) bool {
	_, onStripe := payments.Gateway(c, o.GatewayID).(*resources.StripeGateway)
	return onStripe && capturesAtOnce(c, o)
}

// authorizedInOneCall leaves the capture to a commit of its own, so that each event shows the order as it does with two calls.
// The capture follows whatever has been asked meanwhile, as the money may be taken. It calls the gateway only
// if the verdict leaves that open: it was given by hand, or a restored shop has found a hold.
func authorizedInOneCall(c *change.Change, o *resources.Order, a *resources.PaymentAttempt, v resources.Verdict) {
	payments.RecordTransaction(c, o, a.Operation, a.ID, v)
	hold(c, o, v)
	capture := payments.FollowUp(c, o, resources.Capturing, a)
	capture.OneCall, capture.Taken = true, v.Captured
}

// giveBack records the capture of an order that was sent _cancel too late for a void, and asks for its refund.
// The order is not placed, so nothing is sent and no cycle is used up.
func giveBack(c *change.Change, o *resources.Order, capture *resources.PaymentAttempt, v resources.Verdict) {
	payments.RecordTransaction(c, o, capture.Operation, capture.ID, v)
	o.PaymentStatus = resources.Paid
	payments.OpenRefund(c, o, resources.WantedRefund{Amount: o.TotalWithTaxes, Reason: "Cancelled while it was being charged"})
}

// notGivenBack places an order whose refund is declined, so that its customer has what they paid for.
func notGivenBack(c *change.Change, o *resources.Order, v resources.Verdict) News {
	o.Refused(resources.Refunding, v.Explain())
	o.Place(c.Now)
	o.PaymentStatus = resources.Paid
	c.Emit(o, "place")
	c.Emit(o, resources.Ledgers[resources.Authorizing].Verb)
	c.Emit(o, resources.Ledgers[resources.Capturing].Verb)
	c.EmailFulfillment(o)
	c.Alert("Order "+o.Number+" could not be cancelled", "Its payment had already been taken, and the gateway has declined the refund: "+
		strings.TrimSuffix(v.Explain(), ".")+". So the order is placed and paid.", o.ID)
	return Placed{Order: o}
}

// WasCharged reports whether an order was placed, or else was cancelled after its money had been taken.
func WasCharged(o *resources.Order) bool {
	taken := o.HoldsCapture() || o.PaymentStatus == resources.Refunded
	return !o.PlacedAt.IsZero() || o.Status == resources.OrderCancelled && taken
}
