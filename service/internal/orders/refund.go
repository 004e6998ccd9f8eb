package orders

import (
	"cmp"
	"slices"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// WantRefund keeps the amount and the reason of a request's refund until its turn comes. A request that finds the same one waiting is a repeat.
func WantRefund(o *resources.Order, amount *int64, reason string) error {
	wanted := resources.WantedRefund{Amount: *cmp.Or(amount, new(int64)), Reason: reason}
	if slices.Contains(o.Waiting, resources.AskRefund) && *cmp.Or(o.WantedRefund, &resources.WantedRefund{}) != wanted {
		return problem.Invalid(resources.AskRefund, "another refund of order %s is still waiting for the gateway", o.Number)
	}
	o.WantedRefund = &wanted
	return nil
}

// Refund gives back what is wanted of a paid order's money, or all that is left. Its subscriptions
// lose that share of what it bought. The stock and the discounts come back only with Cancel.
func Refund(c *change.Change, o *resources.Order) (News, error) {
	needed, err := o.NeedsRefund()
	if !needed {
		return nil, err
	}
	wanted := *cmp.Or(o.WantedRefund, &resources.WantedRefund{})
	wanted.Amount = cmp.Or(wanted.Amount, o.Refundable())
	if o.GatewayID == "" {
		o.Refusal = ""
		return refunded(c, o, "", wanted, offlineSuccess), nil
	}
	if err := checkGateway(c, o, resources.AskRefund); err != nil {
		return nil, err
	}
	external, _ := payments.Gateway(c, o.GatewayID).(*resources.ExternalGateway)
	if external != nil && external.RefundURL != "" && !external.PartialRefunds && wanted.Amount < o.TotalWithTaxes {
		return nil, problem.Invalid("_refund_amount_cents", "the gateway may give back the whole order; once its refund_url goes by meta.amount_cents, set its partial_refunds")
	}
	payments.OpenRefund(c, o, wanted)
	return nil, nil
}

// refunded books money that has gone back, and tells its customer.
func refunded(c *change.Change, o *resources.Order, attemptID string, wanted resources.WantedRefund, v resources.Verdict) News {
	refund, news := bookRefund(c, o, attemptID, wanted, v)
	emailRefund(c, o, refund)
	return news
}

// emailRefund writes to the address that the customer has now, as the order may be an old one.
func emailRefund(c *change.Change, o *resources.Order, refund *resources.Refund) {
	if customer := unit.Get[*resources.Customer](c, o.CustomerID); customer != nil && !customer.Leaving() {
		c.Email(resources.Email{Letter: resources.RefundedEmail, To: customer.Email, CustomerID: customer.ID, OrderID: o.ID, Occasion: &resources.Occasion{RefundID: refund.ID}})
	}
}

func bookRefund(c *change.Change, o *resources.Order, attemptID string, wanted resources.WantedRefund, v resources.Verdict) (*resources.Refund, News) {
	was := o.Undone()
	refund := payments.RecordRefund(c, o, attemptID, wanted, v)
	o.CountRefund(wanted.Amount)
	c.Emit(o, "refund").Because(money.Format(wanted.Amount, o.CurrencyCode))
	return refund, Restated{o, was}
}

// CapturedAtGateway records a capture that someone made at the gateway.
func CapturedAtGateway(c *change.Change, o *resources.Order, token string, uncaptured int64) News {
	if !o.Stands() || o.PaymentStatus != resources.Authorized {
		return nil
	}
	v := resources.Verdict{Outcome: resources.Succeeded, Token: token, Message: "captured at the gateway", Uncaptured: uncaptured}
	moved(c, o, resources.Capturing, "", v)
	return refundUncaptured(c, o, v)
}

// refundUncaptured books as a refund what a capture has let go, as an order is only ever captured whole.
func refundUncaptured(c *change.Change, o *resources.Order, capture resources.Verdict) News {
	if capture.Uncaptured == 0 {
		return nil
	}
	wanted := resources.WantedRefund{Amount: capture.Uncaptured, Reason: "Not captured at the gateway"}
	_, news := bookRefund(c, o, "", wanted, resources.Verdict{Outcome: resources.Succeeded, Token: capture.Token})
	return news
}

// HearOfRefund follows a gateway's word on a refund: one that was made there, or one that has failed. A failure is final, so a repeat or late news changes nothing.
func HearOfRefund(c *change.Change, o *resources.Order, heard payment.Refund) News {
	c.Touch(o)
	all := unit.All[*resources.Refund](c, "order_id", o.ID)
	i := slices.IndexFunc(all, func(r *resources.Refund) bool { return r.Token == heard.Token || r.ID == heard.AttemptID })
	wanted := resources.WantedRefund{Amount: heard.Amount, Reason: heard.Reason}
	switch {
	case i >= 0 && all[i].Succeeded && heard.Failure != "":
		return refundFailed(c, o, all[i], heard.Failure)
	case i >= 0:
	case heard.Failure != "":
		payments.RecordRefund(c, o, "", wanted, resources.Verdict{Outcome: resources.Declined, Token: heard.Token, Code: heard.Failure, Message: "the refund has failed"})
		alertOfRefund(c, o, heard.Amount, heard.Failure)
	case o.HoldsCapture() && heard.Amount > 0:
		charged := o.TotalWithTaxes
		if unit.Get[*resources.StripeGateway](c, o.GatewayID) != nil {
			charged = payment.AsStripeCharges(charged, o.CurrencyCode)
		}
		if o.AmountRefunded()+heard.Amount >= charged {
			wanted.Amount = o.Refundable()
		}
		return refunded(c, o, "", wanted, resources.Verdict{Outcome: resources.Succeeded, Token: heard.Token, Message: "refunded at the gateway"})
	}
	return nil
}

func refundFailed(c *change.Change, o *resources.Order, refund *resources.Refund, why string) News {
	was := o.Undone()
	refund.Succeeded, refund.ErrorCode, refund.Message = false, why, "the refund has failed"
	o.CountRefund(-refund.Amount)
	c.Emit(refund, "failed").Because(why)
	alertOfRefund(c, o, refund.Amount, why)
	return Restated{o, was}
}

func alertOfRefund(c *change.Change, o *resources.Order, amount int64, why string) {
	c.Alert("A refund of order "+o.Number+" has failed", money.Format(amount, o.CurrencyCode)+" did not reach "+o.CustomerEmail+" ("+why+
		"), and is back in your account. Please refund it again, or pay them another way.", o.ID)
}
