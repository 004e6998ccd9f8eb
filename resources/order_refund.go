package resources

import (
	"cmp"

	"rondo/resources/holding"
	"rondo/resources/money"
	"rondo/resources/problem"
)

// RefundTriggers say how much of a capture to give back, and why.
type RefundTriggers struct {
	Refund bool   `input:"_refund" write:"admin"`
	Amount *int64 `input:"_refund_amount_cents" write:"admin" rule:"min=1"`
	Reason string `input:"_refund_reason" write:"admin"`
}

// WantedRefund is a refund that has been asked for. Without an amount it is of all that is left.
type WantedRefund struct {
	Amount int64  `json:"amount,omitempty"`
	Reason string `json:"reason,omitempty"`
}

// HoldsCapture reports whether the order's money was taken, and some of it has not been given back.
func (o *Order) HoldsCapture() bool {
	return o.PaymentStatus == Paid || o.PaymentStatus == PartiallyRefunded
}

// AmountRefunded returns what the order's refunds add up to.
func (o *Order) AmountRefunded() int64 {
	if o.PaymentStatus == Refunded {
		return o.TotalWithTaxes // Format 1 kept no amount.
	}
	return o.RefundedSoFar
}

// Refundable returns what is left of the captured money.
func (o *Order) Refundable() int64 { return o.TotalWithTaxes - o.AmountRefunded() }

// NeedsRefund reports whether a request to refund has money to give back.
func (o *Order) NeedsRefund() (bool, error) {
	switch wanted := cmp.Or(o.WantedRefund, &WantedRefund{}); {
	case !o.HoldsCapture() && o.PaymentStatus != Refunded:
		return false, problem.Invalid(AskRefund, "only a paid order can be refunded; this one is %s", o.PaymentStatus)
	case wanted.Amount > o.Refundable():
		return false, problem.Invalid("_refund_amount_cents", "is more than the %s that is left to refund", money.Format(o.Refundable(), o.CurrencyCode))
	case o.Disputed && o.HoldsCapture():
		return false, problem.Invalid(AskRefund, "the order's payment is disputed, so the bank has already taken the money back")
	}
	return o.HoldsCapture(), nil
}

// CountRefund adds a refund to the order's, or with a negative amount takes off one that has failed.
func (o *Order) CountRefund(amount int64) {
	o.RefundedSoFar = o.AmountRefunded() + amount
	switch o.RefundedSoFar {
	case 0:
		o.PaymentStatus = Paid
	case o.TotalWithTaxes:
		o.PaymentStatus = Refunded
	default:
		o.PaymentStatus = PartiallyRefunded
	}
}

// Undone returns how much of the order no longer stands: all of it once it is cancelled or disputed, and else the share that is refunded.
func (o *Order) Undone() holding.Portion {
	if o.Reversed() {
		return holding.All
	}
	return holding.Portion{Part: o.RefundedSoFar, Whole: max(o.TotalWithTaxes, 1)}
}
