package graphql

import (
	"cmp"
	"context"
	"strings"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

type subscription struct{ node[*resources.Subscription] }

func (s subscription) Number() string                { return s.record.Number }
func (s subscription) Status() string                { return strings.ToUpper(string(s.record.Status)) }
func (s subscription) StatusReason() *string         { return orNull(string(s.record.StatusReason)) }
func (s subscription) Frequency() string             { return s.record.Frequency }
func (s subscription) Description() *string          { return s.text(s.record.Description) }
func (s subscription) GroupKey() *string             { return s.text(s.record.GroupKey) }
func (s subscription) MarketID() engine.ID           { return engine.ID(s.record.MarketID) }
func (s subscription) StartsAt() *dateTime           { return timeOf(s.record.StartsAt) }
func (s subscription) NextRunAt() *dateTime          { return timeOf(s.record.NextRunAt) }
func (s subscription) PaidThroughAt() *dateTime      { return timeOf(s.record.PaidThroughAt) }
func (s subscription) PauseAt() *dateTime            { return timeOf(s.record.PauseAt) }
func (s subscription) PausedAt() *dateTime           { return timeOf(s.record.PausedAt) }
func (s subscription) PaidSecondsLeftAtPause() *long { return (*long)(s.record.PaidSecondsLeft()) }
func (s subscription) ResumeAt() *dateTime           { return timeOf(s.record.ResumeAt) }
func (s subscription) CancelAt() *dateTime           { return timeOf(s.record.CancelAt) }
func (s subscription) ExpiresAt() *dateTime          { return timeOf(s.record.ExpiresAt) }
func (s subscription) CancelledAt() *dateTime        { return timeOf(s.record.CancelledAt) }
func (s subscription) CancellationReason() *string   { return s.text(s.record.CancellationReason) }
func (s subscription) RunsRemaining() *long          { return (*long)(s.record.RunsRemaining) }
func (s subscription) PastDue() bool                 { return s.record.PastDue }
func (s subscription) AwaitingFirstPayment() bool    { return s.record.AwaitingFirstPayment }
func (s subscription) NextRetryAt() *dateTime        { return timeOf(s.record.NextRetryAt) }
func (s subscription) Subtotal() amount              { return amountOf(s.record.Subtotal, s.record.CurrencyCode) }
func (s subscription) Credit() amount                { return amountOf(s.record.Credit, s.record.CurrencyCode) }

func (s subscription) CheckoutURL(ctx context.Context) (*string, error) {
	path, err := s.service.CheckoutPath(ctx, s.Who, s.record)
	if path == "" {
		return nil, err
	}
	return s.text(s.URL + path), cmp.Or(err, s.spend(ctx, readCost))
}

func (s subscription) Customer(ctx context.Context) (*customer, error) {
	return one[customer](ctx, s.node, "customer")
}

func (s subscription) Items(ctx context.Context) ([]item, error) {
	return many[item](ctx, s.node, "order_subscription_items")
}

func (s subscription) ShippingAddress(ctx context.Context) (*address, error) {
	return one[address](ctx, s.node, "shipping_address")
}

func (s subscription) BillingAddress(ctx context.Context) (*address, error) {
	return one[address](ctx, s.node, "billing_address")
}

func (s subscription) Memberships(ctx context.Context) ([]membership, error) {
	return many[membership](ctx, s.node, "memberships")
}

func (s subscription) SourceOrder(ctx context.Context) (*order, error) {
	return one[order](ctx, s.node, "source_order")
}

func (s subscription) NextOrder(ctx context.Context) (*nextOrder, error) {
	if err := s.spend(ctx, previewCost); err != nil {
		return nil, err
	}
	runs, err := s.service.UpcomingRuns(ctx, s.Who, s.record.ID, 1)
	if err != nil || len(runs) == 0 {
		return nil, err
	}
	return s.nextOrderOf(runs[0]), nil
}

var latestFirst = store.Query{Sort: []store.Order{{Field: "created_at", Desc: true}}}

func (s subscription) Orders(ctx context.Context, args pageArgs) (*page[order], error) {
	return pageOf[order](ctx, args, latestFirst, func(ctx context.Context, l service.Listing) ([]schema.Record, service.Totals, error) {
		return s.service.ListRelated(ctx, s.Who, resources.Subscriptions.Relationship("orders"), s.record.ID, l)
	})
}

type membership struct{ node[*resources.Membership] }

func (m membership) Group() string          { return m.record.Group }
func (m membership) Active() bool           { return m.record.Status == resources.Member }
func (m membership) ExpiresAt() *dateTime   { return timeOf(m.record.ExpiresAt) }
func (m membership) CancelledAt() *dateTime { return timeOf(m.record.CancelledAt) }
