package ledger

import (
	"slices"
	"strings"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// Bill takes from subscriptions the usage, the credit and the waiting coupons that a draft's lines have used.
func Bill(c *change.Change, lines ...*resources.LineItem) {
	for _, line := range lines {
		if item := unit.Get[*resources.SubscriptionItem](c, line.MeterID); item != nil {
			item.Usage -= line.Quantity
		}
		s := unit.Get[*resources.Subscription](c, line.SubscriptionID)
		if s == nil {
			continue
		}
		s.Credit -= line.Credit
		if line.CouponIDs != "" {
			s.WaitingCouponIDs = slices.DeleteFunc(s.WaitingCouponIDs, func(id string) bool { return slices.Contains(strings.Fields(line.CouponIDs), id) })
		}
	}
}

// CreateOrder makes the order of a draft that has been billed, and records the credit that it has used.
func CreateOrder(c *change.Change, d orders.Draft, payer *resources.Subscription) {
	orders.Create(c, d, payer)
	for s, amount := range creditIn(c, d.Lines, func(l *resources.LineItem) int64 { return l.Credit }) {
		record(c, s, -amount, resources.CreditUsed, d.Order.ID)
	}
}

// Unbill gives back what Bill took, for lines of an order that will not be paid, or whose payment is reversed.
func Unbill(c *change.Change, o *resources.Order, lines ...*resources.LineItem) {
	for _, line := range lines {
		if item := unit.Get[*resources.SubscriptionItem](c, line.MeterID); item != nil {
			giveUsageBack(item, line)
		}
		if s := unit.Get[*resources.Subscription](c, line.SubscriptionID); s != nil {
			s.WaitingCouponIDs = append(s.WaitingCouponIDs, strings.Fields(line.CouponIDs)...)
		}
	}
	returnCredit(c, o, creditIn(c, lines, func(l *resources.LineItem) int64 { return l.Credit }))
}

// FollowEditedLines follows the merchant's edit of an order that was left for them to place. Credit that no longer
// fits comes back, and another quantity of usage is a correction. removed is a line that they have deleted, or nil.
func FollowEditedLines(c *change.Change, orderID string, removed *resources.LineItem) {
	o := unit.Get[*resources.Order](c, orderID)
	if o == nil || o.SubscriptionID == "" {
		return
	}
	lines := orders.Lines(c, o)
	for _, line := range lines {
		if item := unit.Get[*resources.SubscriptionItem](c, line.MeterID); item != nil {
			billed, _ := c.Before(line, "quantity").(int64)
			item.UsageSet += line.Quantity - billed
		}
	}
	returnCredit(c, o, creditIn(c, lines, func(l *resources.LineItem) int64 {
		used, _ := c.Before(l, "credit").(int64)
		return used - l.Credit
	}))
	if removed != nil {
		Unbill(c, o, removed)
	}
}

func returnCredit(c *change.Change, o *resources.Order, amounts map[*resources.Subscription]int64) {
	for s, amount := range amounts {
		move(c, s, amount, resources.CreditReturned, o.ID)
		takeBackCredit(c, s)
	}
}

// creditIn adds up an amount of credit over the lines of each subscription that has any.
func creditIn(c *change.Change, lines []*resources.LineItem, amount func(*resources.LineItem) int64) map[*resources.Subscription]int64 {
	sums := map[*resources.Subscription]int64{}
	for _, line := range lines {
		if s := unit.Get[*resources.Subscription](c, line.SubscriptionID); s != nil && amount(line) != 0 {
			sums[s] += amount(line)
		}
	}
	return sums
}
