package ledger

import (
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// Bill takes from subscriptions the usage, the credit, the waiting coupons and the offers that a draft's lines have used.
func Bill(c *change.Change, lines ...*resources.LineItem) {
	useOffers(c, lines)
	for _, line := range lines {
		if item := unit.Get[*resources.SubscriptionItem](c, line.MeterID); item != nil {
			item.Usage -= line.Quantity
		}
		s := unit.Get[*resources.Subscription](c, line.SubscriptionID)
		if s == nil {
			continue
		}
		s.Credit -= line.Credit
		useCoupons(s, line)
	}
}

// CreateOrder makes the order of a draft that has been billed, and records the credit that it has used.
func CreateOrder(c *change.Change, d orders.Draft, payer *resources.Subscription) {
	orders.Create(c, d, payer)
	for s, amount := range creditIn(c, d.Lines, func(l *resources.LineItem) int64 { return l.Credit }) {
		record(c, s, -amount, resources.CreditUsed, d.Order.ID)
	}
}

// Unbill gives back what Bill took, for lines that leave an order before it is paid.
func Unbill(c *change.Change, o *resources.Order, lines ...*resources.LineItem) {
	rebill(c, o, holding.None, holding.All, lines)
	unuseOffers(c, o, lines)
}

// Restate gives back the share of what Bill took that has been undone in an order since another share was. If less is undone now, it takes that again.
func Restate(c *change.Change, o *resources.Order, was holding.Portion, lines []*resources.LineItem) {
	rebill(c, o, was, o.Undone(), lines)
	if was.IsAll() != o.Reversed() {
		restateCarry(c, o)
		restateOffers(c, o, lines)
	}
	for _, line := range lines {
		limitOffer(c, unit.Get[*resources.Subscription](c, line.Subscriber()), o.ID)
	}
}

func rebill(c *change.Change, o *resources.Order, was, now holding.Portion, lines []*resources.LineItem) {
	for _, line := range lines {
		back := now.Of(line.Quantity) - was.Of(line.Quantity)
		if item := unit.Get[*resources.SubscriptionItem](c, line.MeterID); item != nil {
			giveUsageBack(c, item, line, back)
		} else if line.MeterID != "" && back < 0 {
			creditBilledTwice(c, line, -back) // An item is billed for all its usage as it leaves.
		}
		switch s := unit.Get[*resources.Subscription](c, line.SubscriptionID); {
		case s == nil || was.IsAll() == now.IsAll():
		case now.IsAll():
			s.WaitingCouponIDs = append(s.WaitingCouponIDs, strings.Fields(line.CouponIDs)...)
		default:
			useCoupons(s, line)
		}
	}
	returnCredit(c, o, creditIn(c, lines, func(l *resources.LineItem) int64 { return now.Of(l.Credit) - was.Of(l.Credit) }))
}

func useCoupons(s *resources.Subscription, line *resources.LineItem) {
	if line.CouponIDs != "" {
		s.WaitingCouponIDs = slices.DeleteFunc(s.WaitingCouponIDs, func(id string) bool { return slices.Contains(strings.Fields(line.CouponIDs), id) })
	}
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
		balance(c, s, o.ID)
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
