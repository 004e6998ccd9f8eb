package orders

import (
	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/payments"
)

// TakeAnswer closes an order's attempt, and applies its gateway's answer.
func TakeAnswer(c *change.Change, o *resources.Order, answer payments.Answer) News {
	a, v := answer.Attempt, answer.Verdict
	payments.CloseAttempt(c, o, a)
	v.ActionID = a.ActionID
	if v.Outcome == resources.Succeeded {
		return succeeded(c, o, a, v)
	}
	return declined(c, o, a, v)
}

func succeeded(c *change.Change, o *resources.Order, a *resources.PaymentAttempt, v resources.Verdict) News {
	switch a.Operation {
	case resources.Authorizing:
		authorized(c, o, a.ID, v)
		return Placed{Order: o, ByHand: !a.Renewal}
	case resources.Tokenizing:
		return keepCard(c, o, v.Card)
	}
	moved(c, o, a.Operation, a.ID, v)
	if a.Operation == resources.Refunding {
		return Refunded{o}
	}
	return nil
}

func declined(c *change.Change, o *resources.Order, a *resources.PaymentAttempt, v resources.Verdict) News {
	o.Refused(a.Operation, v.Explain())
	if a.Operation == resources.Tokenizing {
		return CardNotSaved{o, v}
	}
	payments.RecordTransaction(c, o, a.Operation, a.ID, v)
	switch {
	case a.Renewal && !o.Extra:
		return RenewalDeclined{o, v}
	case a.Renewal:
		return BillDeclined{o, v}
	case a.Operation != resources.Authorizing:
		return nil
	case o.Change != nil:
		return GiveUp(c, o)
	case o.OpenRuns != nil:
		return StillUnpaid{o} // It keeps its stock for the retries.
	}
	backToCart(c, o)
	return nil
}

// backToCart undoes what Place held for an order that was not authorized.
func backToCart(c *change.Change, o *resources.Order) {
	releaseDiscounts(c, o)
	catalogue.ReturnStock(c, Lines(c, o)...)
	customers.RestoreAddresses(c, o)
}
