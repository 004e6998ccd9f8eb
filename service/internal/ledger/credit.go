package ledger

import (
	"maps"
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// move changes a subscription's credit, and keeps why.
func move(c *change.Change, s *resources.Subscription, amount int64, reason resources.CreditReason, orderID string) {
	s.Credit += amount
	record(c, s, amount, reason, orderID)
}

// record keeps why the credit has changed.
func record(c *change.Change, s *resources.Subscription, amount int64, reason resources.CreditReason, orderID string) {
	if amount == 0 {
		return
	}
	movement := &resources.CreditMovement{SubscriptionID: s.ID, Amount: amount, CurrencyCode: s.CurrencyCode, Reason: reason, OrderID: orderID}
	if o := unit.Get[*resources.Order](c, orderID); o != nil {
		movement.Refunded = o.RefundedSoFar
	}
	c.Insert(movement)
}

// FollowGrant records that a request has set credit_amount_cents. It comes before anything else that moves the credit.
func FollowGrant(c *change.Change, s *resources.Subscription) {
	before, _ := c.Before(s, "credit_amount_cents").(int64)
	record(c, s, s.Credit-before, resources.CreditGranted, "")
}

// GiveBack adds what a proration gives back to the credit, with one movement for each order that had paid it.
func GiveBack(c *change.Change, s *resources.Subscription, funds []holding.Fund) {
	amounts := map[string]int64{}
	for _, f := range funds {
		amounts[f.OrderID] += f.Amount
	}
	for _, orderID := range slices.Sorted(maps.Keys(amounts)) {
		move(c, s, amounts[orderID], resources.CreditProrated, orderID)
		limitOffer(c, s, orderID)
	}
	takeBackCredit(c, s)
}

// takeBackCredit takes back what was prorated from money that has since been given back.
// Credit never goes below zero, so what has been spent is taken when there is some again.
func takeBackCredit(c *change.Change, s *resources.Subscription) {
	if s.Credit == 0 {
		return
	}
	unfounded := Unfounded(c, s)
	for _, orderID := range slices.Sorted(maps.Keys(unfounded)) {
		move(c, s, -min(max(unfounded[orderID], 0), s.Credit), resources.CreditReversed, orderID)
	}
}

// Unfounded returns, for each order, the credit that was prorated from a share of it that is undone, and has not been taken back.
// It is negative where that share stands again.
func Unfounded(u unit.Finder, s *resources.Subscription) map[string]int64 {
	amounts := map[string]int64{}
	for _, m := range unit.All[*resources.CreditMovement](u, "order_subscription_id", s.ID) {
		switch m.Reason {
		case resources.CreditProrated:
			if o := unit.Get[*resources.Order](u, m.OrderID); o != nil {
				amounts[m.OrderID] += m.Amount - o.Undone().Left(m.Amount, m.Refunded)
			}
		case resources.CreditReversed, resources.CreditRestored:
			amounts[m.OrderID] += m.Amount
		}
	}
	maps.DeleteFunc(amounts, func(_ string, amount int64) bool { return amount == 0 })
	return amounts
}
