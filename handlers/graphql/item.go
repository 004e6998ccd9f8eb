package graphql

import (
	"context"
	"time"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/store"
)

type item struct {
	node[*resources.SubscriptionItem]
}

func (i item) SKUCode() *string     { return i.text(i.record.SKUCode) }
func (i item) Name() *string        { return i.text(i.record.Name) }
func (i item) Quantity() long       { return long(i.record.Quantity) }
func (i item) UnitPrice() amount    { return amountOf(i.record.Unit, i.record.CurrencyCode) }
func (i item) Total() amount        { return amountOf(i.record.Total, i.record.CurrencyCode) }
func (i item) OneOff() bool         { return i.record.OneOff }
func (i item) RunsRemaining() *long { return (*long)(i.record.RunsRemaining) }
func (i item) ParentID() *engine.ID { return idOf(i.record.ParentID) }
func (i item) Fields() []field      { return i.fieldsOf(i.record.Plan().Fields, i.record.Metadata) }
func (i item) Metered() bool        { return i.record.Plan().Metered }
func (i item) UnbilledUsage() long  { return long(i.record.Usage) }

func (i item) Plan(ctx context.Context) (*plan, error) {
	return one[plan](ctx, i.node, "subscription_plan")
}

func (i item) Usage(args struct{ From, To *dateTime }) *usage {
	where := store.And{store.Eq("order_subscription_item_id", i.record.ID)}
	if args.From != nil {
		where = append(where, store.Compare{Field: "occurred_at", Op: store.AtLeast, Value: time.Time(*args.From)})
	}
	if args.To != nil {
		where = append(where, store.Compare{Field: "occurred_at", Op: store.Less, Value: time.Time(*args.To)})
	}
	return &usage{i.call, store.Query{Kind: resources.UsageRecords, Where: where, Sort: []store.Order{{Field: "occurred_at"}}}}
}

type usage struct {
	*call
	between store.Query
}

func (u usage) Quantity(ctx context.Context) (long, error) {
	totals, err := u.totals(ctx, u.between, u.list)
	return long(totals.Sum), err
}

func (u usage) Records(ctx context.Context, args pageArgs) (*page[usageRecord], error) {
	return pageOf[usageRecord](ctx, args, u.between, u.list)
}

type usageRecord struct{ node[*resources.UsageRecord] }

func (r usageRecord) Quantity() long       { return long(r.record.Quantity) }
func (r usageRecord) OccurredAt() dateTime { return dateTime(r.record.OccurredAt) }
