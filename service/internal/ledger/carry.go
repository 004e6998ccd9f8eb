package ledger

import (
	"cmp"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// Carry adds to an order that costs something what earlier ones have left to it. If that is still too little to charge, it leaves it all to the next.
func Carry(c *change.Change, o *resources.Order, payer *resources.Subscription) {
	if o.TotalWithTaxes > 0 && payer.Remainder > 0 && !payments.SetsTotal(c, o.PaymentMethodID) {
		o.CarrierID, o.CarriedIn = payer.ID, payer.Remainder
		o.TotalWithTaxes += payer.Remainder
		payer.Remainder = 0
	}
	CarryIfSmall(c, o, payer)
}

// CarryIfSmall leaves an order's amount to the next if it is below its gateway's minimum.
func CarryIfSmall(c *change.Change, o *resources.Order, payer *resources.Subscription) {
	if o.TotalWithTaxes > 0 && o.TotalWithTaxes < payments.MinimumFor(c, o) {
		CarryAll(c, o, payer)
	}
}

// CarryAll leaves an order's amount to the next, so that it has nothing to charge.
func CarryAll(c *change.Change, o *resources.Order, payer *resources.Subscription) {
	carrier := cmp.Or(unit.Get[*resources.Subscription](c, o.CarrierID), payer)
	carrier.Remainder += o.TotalWithTaxes
	o.CarrierID, o.CarriedOut, o.TotalWithTaxes = carrier.ID, o.TotalWithTaxes, 0
}

// DropCarry gives a subscription that leaves an unpaid order what it had brought to that. The order has to be worked out again.
func DropCarry(c *change.Change, o *resources.Order, subscriptionID string) {
	if s := unit.Get[*resources.Subscription](c, o.CarrierID); s != nil && s.ID == subscriptionID {
		s.Remainder += o.CarriedIn
		o.CarrierID, o.CarriedIn = "", 0
	}
}

// restateCarry follows an order that has just been reversed, or counts again.
func restateCarry(c *change.Change, o *resources.Order) {
	s := unit.Get[*resources.Subscription](c, o.CarrierID)
	if s == nil {
		return
	}
	if o.Reversed() {
		s.Remainder -= o.CarriedOut - o.CarriedIn
	} else {
		s.Remainder += o.CarriedOut - o.CarriedIn
	}
	balance(c, s, o.ID)
}

// balance keeps the credit and the remainder from going below zero: what one lacks is added to the other.
func balance(c *change.Change, s *resources.Subscription, orderID string) {
	if lack := -min(s.Credit, s.Remainder); lack > 0 {
		s.Remainder += lack
		move(c, s, lack, resources.CreditCarried, orderID)
	}
}

// Remainder works out what a subscription's next order has to take from earlier ones.
func (b Book) Remainder(u unit.Finder, s *resources.Subscription) (amount int64) {
	for _, o := range b.Orders {
		if o.CarrierID == s.ID && !o.Reversed() {
			amount += o.CarriedOut - o.CarriedIn
		}
	}
	for _, m := range unit.All[*resources.CreditMovement](u, "order_subscription_id", s.ID) {
		if m.Reason == resources.CreditCarried {
			amount += m.Amount
		}
	}
	return amount
}
