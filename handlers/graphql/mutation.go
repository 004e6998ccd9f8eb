package graphql

import (
	"context"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources/problem"
)

func (*root) Mutation() *mutation { return &mutation{} }

type mutation struct{}

func (*mutation) PauseSubscription(ctx context.Context, args struct {
	ID    engine.ID
	Until *dateTime
	Span  *string
}) (*subscription, error) {
	return update[subscription](ctx, args.ID, values{"_deactivate": true, "resume_at": args.Until, "_pause_for": args.Span})
}

func (*mutation) SuspendSubscription(ctx context.Context, args byID) (*subscription, error) {
	return update[subscription](ctx, args.ID, values{"_suspend": true})
}

func (*mutation) ResumeSubscription(ctx context.Context, args byID) (*subscription, error) {
	return update[subscription](ctx, args.ID, values{"_activate": true})
}

func (*mutation) CancelSubscription(ctx context.Context, args struct {
	ID     engine.ID
	When   *timing
	Reason *string
}) (*subscription, error) {
	trigger := "_cancel"
	if args.When.is(cycleEnd) {
		trigger = "_cancel_at_period_end"
	}
	return update[subscription](ctx, args.ID, values{trigger: true, "cancellation_reason": args.Reason})
}

func (*mutation) KeepSubscription(ctx context.Context, args byID) (*subscription, error) {
	return update[subscription](ctx, args.ID, values{"cancel_at": nil})
}

func (*mutation) CancelMembership(ctx context.Context, args byID) (*membership, error) {
	return update[membership](ctx, args.ID, values{"_cancel": true})
}

func (*mutation) SkipNextOrder(ctx context.Context, args byID) (*subscription, error) {
	return update[subscription](ctx, args.ID, values{"_skip": true})
}

func (*mutation) UndoSkip(ctx context.Context, args byID) (*subscription, error) {
	return update[subscription](ctx, args.ID, values{"_undo_skip": true})
}

func (*mutation) RescheduleSubscription(ctx context.Context, args struct {
	ID        engine.ID
	NextRunAt *dateTime
	Frequency *string
}) (*subscription, error) {
	if args.NextRunAt == nil && args.Frequency == nil {
		return nil, problem.New(problem.Validation, "give nextRunAt, frequency or both")
	}
	return update[subscription](ctx, args.ID, values{"next_run_at": args.NextRunAt, "frequency": args.Frequency})
}
