package graphql

import (
	"context"
	"strings"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
)

type bulkChange struct{ node[*resources.BulkOperation] }

func (b bulkChange) Action() string         { return strings.ToUpper(b.record.Action) }
func (b bulkChange) Status() string         { return b.record.Status }
func (b bulkChange) DryRun() bool           { return b.record.DryRun }
func (b bulkChange) TotalCount() long       { return long(b.record.Total) }
func (b bulkChange) ProcessedCount() long   { return long(b.record.Processed) }
func (b bulkChange) ChangedCount() long     { return long(b.record.Changed) }
func (b bulkChange) ErrorsCount() long      { return long(b.record.Errors) }
func (b bulkChange) Errors() *anyJSON       { return b.stored(b.record, "errors_log") }
func (b bulkChange) CompletedAt() *dateTime { return timeOf(b.record.CompletedAt) }

type bulkChangeInput struct {
	Action                                                 string
	Filter                                                 *filters
	IDs, AddOnPlanIDs                                      *[]engine.ID
	DryRun                                                 *bool
	SKUCode, NewSKUCode, CurrencyCode, StartsAfter, Reason *string
	Quantity                                               *int32
	UnitCents                                              *long
	PlanID                                                 *engine.ID
	StartsAt                                               *dateTime
}

func (*mutation) StartBulkChange(ctx context.Context, args struct{ Input bulkChangeInput }) (*bulkChange, error) {
	in := args.Input
	return create[bulkChange](ctx, values{
		"action": strings.ToLower(in.Action), "filters": in.Filter, "ids": in.IDs, "dry_run": in.DryRun,
		"sku_code": in.SKUCode, "new_sku_code": in.NewSKUCode, "unit_amount_cents": in.UnitCents, "currency_code": in.CurrencyCode,
		"subscription_plan_id": in.PlanID, "quantity": in.Quantity, "add_on_plans_id": in.AddOnPlanIDs, "starts_at": in.StartsAt, "starts_after": in.StartsAfter,
		"cancellation_reason": in.Reason,
	})
}
