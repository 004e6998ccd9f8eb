package graphql

import (
	"context"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
)

type order struct{ node[*resources.Order] }

func (o order) in(cents int64) amount { return amountOf(cents, o.record.CurrencyCode) }

func (o order) Number() string        { return o.record.Number }
func (o order) Status() string        { return string(o.record.Status) }
func (o order) PaymentStatus() string { return string(o.record.PaymentStatus) }
func (o order) PlacedAt() *dateTime   { return timeOf(o.record.PlacedAt) }
func (o order) Subtotal() amount      { return o.in(o.record.Subtotal) }
func (o order) Discount() amount      { return o.in(-o.record.Discount) }
func (o order) Credit() amount        { return o.in(-o.record.Adjustment) }
func (o order) Shipping() amount      { return o.in(o.record.Shipping) }
func (o order) PaymentFee() amount    { return o.in(o.record.PaymentFee) }
func (o order) Tax() amount           { return o.in(o.record.Tax) }
func (o order) CarriedIn() amount     { return o.in(o.record.CarriedIn) }
func (o order) CarriedOut() amount    { return o.in(o.record.CarriedOut) }
func (o order) Total() amount         { return o.in(o.record.TotalWithTaxes) }
func (o order) Refunded() amount      { return o.in(o.record.RefundedSoFar) }

func (o order) Lines(ctx context.Context) ([]line, error) {
	return many[line](ctx, o.node, "line_items")
}

func (o order) ShippingAddress(ctx context.Context) (*address, error) {
	return one[address](ctx, o.node, "shipping_address")
}

func (o order) BillingAddress(ctx context.Context) (*address, error) {
	return one[address](ctx, o.node, "billing_address")
}

// nextOrder is an order that has only been drafted, so its lines are at hand.
type nextOrder struct {
	order
	run *resources.UpcomingRun
}

func (c *call) nextOrderOf(run *resources.UpcomingRun) *nextOrder {
	return &nextOrder{order{node[*resources.Order]{c.batchOf(), run.Order}}, run}
}

func (o nextOrder) RunAt() dateTime { return dateTime(o.run.RunAt) }
func (o nextOrder) MayChange() bool { return o.run.MayChange || o.run.Metered }

func (o nextOrder) Lines() []line {
	return each(o.run.Lines, func(l *resources.LineItem) line { return line{node[*resources.LineItem]{o.batch, l}} })
}

type line struct{ node[*resources.LineItem] }

func (l line) SKUCode() *string           { return l.text(l.record.SKUCode) }
func (l line) Name() *string              { return l.text(l.record.Name) }
func (l line) Quantity() long             { return long(l.record.Quantity) }
func (l line) UnitPrice() amount          { return amountOf(l.record.Unit, l.record.CurrencyCode) }
func (l line) Total() amount              { return amountOf(l.record.Total, l.record.CurrencyCode) }
func (l line) Discount() amount           { return amountOf(-l.record.Discount, l.record.CurrencyCode) }
func (l line) Tax() amount                { return amountOf(l.record.Tax, l.record.CurrencyCode) }
func (l line) SubscriptionID() *engine.ID { return idOf(l.record.Subscriber()) }
