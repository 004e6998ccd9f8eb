package orders

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/payments"
)

// TakeAnswer closes an order's attempt, and applies its gateway's answer. That may open the next attempt.
func TakeAnswer(c *change.Change, o *resources.Order, answer payments.Answer) News {
	a, v := answer.Attempt, answer.Verdict
	payments.CloseAttempt(c, o, a)
	v.ActionID = a.ActionID
	if v.Totals != nil {
		o.Book(*v.Totals, Lines(c, o))
	}
	switch {
	case o.CaptureDecline != nil:
		return released(c, o, a, v)
	case v.Outcome == resources.Succeeded:
		return succeeded(c, o, a, v)
	}
	return declined(c, o, a, v)
}

func succeeded(c *change.Change, o *resources.Order, a *resources.PaymentAttempt, v resources.Verdict) News {
	switch {
	case a.Operation == resources.Tokenizing:
		return keepCard(c, o, v.Card)
	case a.Operation == resources.Refunding:
		o.Drop(resources.AskPlace, resources.AskRefund) // To place an order that was given back would charge it again.
		return refunded(c, o, a.ID, resources.WantedRefund{Amount: a.Amount, Reason: a.Reason}, v)
	case v.Totals != nil && v.Totals.Amount == 0:
		payments.RecordTransaction(c, o, a.Operation, a.ID, v)
		o.Place(c.Now)
		c.Emit(o, "place")
		c.EmailFulfillment(o)
	case a.Operation == resources.Authorizing && a.OneCall:
		authorizedInOneCall(c, o, a, v)
		return nil
	case a.OneCall && slices.Contains(o.Waiting, resources.AskCancel):
		giveBack(c, o, a, v)
		return nil
	case a.Operation == resources.Authorizing && (o.Stands() || capturesFirst(c, o)):
		payments.RecordTransaction(c, o, a.Operation, a.ID, v)
		hold(c, o, v)
		if !slices.Contains(o.Waiting, resources.AskCancel) {
			payments.FollowUp(c, o, resources.Capturing, a)
		}
		return nil
	case a.Operation == resources.Authorizing:
		authorized(c, o, a.ID, v)
	case o.Stands():
		moved(c, o, a.Operation, a.ID, v)
		return refundUncaptured(c, o, v)
	default:
		o.Place(c.Now)
		c.Emit(o, "place")
		c.Emit(o, "authorize")
		moved(c, o, resources.Capturing, a.ID, v)
	}
	payments.NotePaid(c, a)
	return Placed{Order: o, ByHand: !a.Renewal}
}

func declined(c *change.Change, o *resources.Order, a *resources.PaymentAttempt, v resources.Verdict) News {
	switch a.Operation {
	case resources.Tokenizing:
		o.Refused(a.Operation, v.Plain().Explain())
		return CardNotSaved{o, v}
	case resources.Refunding:
		payments.RecordRefund(c, o, a.ID, resources.WantedRefund{Amount: a.Amount, Reason: a.Reason}, v)
	default:
		payments.RecordTransaction(c, o, a.Operation, a.ID, v)
	}
	switch {
	case a.Operation == resources.Capturing && v.Says(resources.CodeHoldLapsed) && !a.Again:
		loseHold(o)
		authorizeAgain(c, o, a)
	case a.Operation == resources.Refunding && !WasCharged(o):
		return notGivenBack(c, o, v)
	case o.Stands() || a.Operation == resources.Refunding:
		o.Refused(a.Operation, v.Explain())
	case a.Operation == resources.Capturing:
		o.CaptureDecline = &v
		payments.FollowUp(c, o, resources.Voiding, a)
	default:
		return notPaid(c, o, a, v)
	}
	return nil
}

// released follows the void of an authorization that could not be captured. If that is declined too, the hold is left to lapse.
func released(c *change.Change, o *resources.Order, a *resources.PaymentAttempt, v resources.Verdict) News {
	payments.RecordTransaction(c, o, a.Operation, a.ID, v)
	decline := *o.CaptureDecline
	o.CaptureDecline = nil
	loseHold(o)
	return notPaid(c, o, a, decline)
}

// notPaid follows the decline of an order that is not placed.
func notPaid(c *change.Change, o *resources.Order, a *resources.PaymentAttempt, v resources.Verdict) News {
	o.Refused(resources.Authorizing, v.Plain().Explain())
	o.HoldLapsed, o.Unfilled = false, ""
	if payments.SetsTotal(c, o.PaymentMethodID) {
		o.Unfilled = v.Unfilled()
	}
	defer unbook(c, o) // Last, as a cart's discounts are chosen afresh, and its coupon has to be free for that.
	switch {
	case a.Renewal && !o.Extra:
		return RenewalDeclined{o, v, a.ByHand}
	case a.Renewal:
		return BillDeclined{o, v, a.ByHand}
	case o.Change != nil:
		return GiveUp(c, o)
	case o.OpenRuns != nil:
		return StillUnpaid{o, v} // It keeps its stock for the retries.
	}
	backToCart(c, o)
	return nil
}

// unbook takes a gateway's total off an order that has lost the authorization which set it.
func unbook(c *change.Change, o *resources.Order) {
	if !o.TotalFromGateway || !o.Open() {
		return
	}
	for _, line := range Lines(c, o) {
		line.Unbook()
	}
	_ = Reprice(c, o) // It has been priced like this before.
}

// backToCart undoes what Place held for an order that was not authorized.
func backToCart(c *change.Change, o *resources.Order) {
	releaseDiscounts(c, o)
	catalogue.ReturnStock(c, Lines(c, o)...)
	customers.RestoreAddresses(c, o)
}
