package service

import (
	"context"
	"time"

	"rondo/resources/problem"
)

// turnPatience is how long a report waits for its turn.
const turnPatience = 10 * time.Second

// turns holds a token for each report that is being worked out. Its capacity is how many can be at once.
type turns chan struct{}

// inTurn does the work of a report once there is room for it, or refuses.
func inTurn[T any](ctx context.Context, t turns, work func() (T, error)) (none T, err error) {
	select {
	case t <- struct{}{}:
		defer func() { <-t }()
		return work()
	case <-ctx.Done():
		return none, ctx.Err()
	case <-time.After(turnPatience):
		busy := problem.New(problem.Unavailable, "other reports are being worked out, and the limit for one of this size is %d at a time; try again shortly", cap(t))
		busy.RetryAfter = turnPatience
		return none, busy
	}
}

// within stops the work of a report after a time, unless that is zero, with a refusal that says what to do.
func within[T any](ctx context.Context, limit time.Duration, what, advice string, work func(context.Context) (T, error)) (T, error) {
	if limit == 0 {
		return work(ctx)
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	result, err := work(limited)
	if err != nil && ctx.Err() == nil && limited.Err() != nil {
		err = problem.New(problem.Unavailable, "%s was stopped at the limit of %s; %s", what, limit, advice)
	}
	return result, err
}
