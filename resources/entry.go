package resources

import (
	"cmp"

	"rondo/resources/holding"
	"rondo/resources/pricing"
	"rondo/resources/schema"
)

// Entry makes a line of an order a part of its subscription's ledger. The line says what was bought and for how
// much, and the entry for which item and what time. The time is fixed by the payment, and then neither changes.
type Entry struct {
	// SubscriptionID is set on a line of a source order, which names no subscription itself.
	SubscriptionID string `json:"subscription,omitempty"`
	ItemID         string `json:"item"`
	holding.Span
	// Installment is the number of the order in its subscription, and Stint the item's when the order was made.
	Installment int64 `json:"installment,omitempty"`
	Stint       int64 `json:"stint,omitempty"`
	// Counted is true if the order takes one of the item's runs_remaining, and InTerm if it takes one of the subscription's.
	Counted bool `json:"counted,omitempty"`
	InTerm  bool `json:"in_term,omitempty"`
	// Trial is what the time of a trial is worth at the regular price.
	Trial int64 `json:"trial,omitempty"`
	// Cron is the subscription's frequency, if that is cron.
	Cron string `json:"cron,omitempty"`
	// Every is its frequency if that is not cron. An entry of an earlier release has none.
	Every string `json:"every,omitempty"`
}

// NewEntry returns the entry of an item's next order.
func (s *Subscription) NewEntry(item *SubscriptionItem, span holding.Span) *Entry {
	return &Entry{
		ItemID: item.ID, Span: span, Installment: s.Installment(), Stint: item.Stint,
		Counted: item.RunsRemaining != nil, InTerm: s.RunsRemaining != nil, Cron: s.Cron(), Every: s.Every(),
	}
}

// Every returns the subscription's frequency unless that is cron, and otherwise "".
func (s *Subscription) Every() string {
	if s.Cron() != "" {
		return ""
	}
	return s.Frequency
}

// Subscriber returns the id of the subscription that a line was bought for, or "".
func (l *LineItem) Subscriber() string {
	if l.Entry == nil {
		return l.SubscriptionID
	}
	return cmp.Or(l.SubscriptionID, l.Entry.SubscriptionID)
}

// Holding returns what a line with an entry has bought. A setup fee buys no time, and neither does usage.
func (l *LineItem) Holding() holding.Holding {
	h := holding.Holding{
		ID: l.ID, Goods: l.Held(l.Entry.ItemID), Span: l.Entry.Span, Quantity: max(l.Quantity, 1),
		Period: l.Entry.Seconds(), Cron: l.Entry.Cron, Installment: l.Entry.Installment, Funds: []holding.Fund{{OrderID: l.OrderID}},
	}
	if l.Plan().Metered {
		return h
	}
	regular, _ := l.line(l.Quantity, false).Total()
	paid := pricing.Share(l.Total+l.Discount, min(regular, l.Total), l.Total)
	h.Funds[0].Amount = paid
	if l.Entry.Trial > paid {
		h.Funds = append(h.Funds, holding.Fund{OrderID: l.OrderID, Amount: l.Entry.Trial - paid, Trial: true})
	}
	return h
}

// Held returns the goods as an item's holding has them.
func (g *Goods) Held(itemID string) holding.Goods {
	price, plan := g.line(g.Quantity, false), g.Plan()
	return holding.Goods{
		ItemID: itemID, PlanID: plan.PlanID, Unit: price.Unit, Scale: price.Scale, Ships: !g.DoNotShip, Group: plan.Group, Perpetual: plan.Perpetual,
		Users: g.userRate(),
	}
}

// Counts reports whether an order's entries count: it is authorized, paid or free, and neither cancelled nor disputed.
func (o *Order) Counts() bool {
	return o.Stands() && !o.Disputed && (o.PaymentStatus == Authorized || o.HoldsCapture() || o.PaymentStatus == Free)
}

// Reversed reports whether an order has given back all the usage and the credit that it took.
func (o *Order) Reversed() bool {
	return o.Status == OrderCancelled || o.PaymentStatus == Refunded || o.Disputed
}

// Amendment is the part of a ledger that no line holds: a proration, paid time that has
// moved, or what had been paid before the ledger began. It never changes.
type Amendment struct {
	schema.Base
	SubscriptionID string `db:"order_subscription_id"`
	// Number counts a subscription's amendments from 1.
	Number int64 `db:"number"`
	// OrderID is the order that a proration was charged in.
	OrderID string `db:"order_id"`
	// Holdings are new ones, and new versions of earlier ones.
	Holdings holding.List `db:"holdings"`
}

// Amendments declares Amendment.
var Amendments = schema.Declare[*Amendment](schema.Kind{
	Type:    "ledger_amendments",
	Indexes: []schema.Index{schema.Unique("order_subscription_id", "number")},
})

// Kind implements schema.Record.
func (*Amendment) Kind() *schema.Kind { return Amendments }
