package change

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"rondo/service/access"
	"rondo/service/unit"
	"rondo/store"
)

// ErrThrownAway ends a use case without a commit. It is no failure of a batch, whose records stay due.
var ErrThrownAway = errors.New("the change has been thrown away")

// InBatch commits the work of many records at once. If that fails while the
// store takes writes, it halves the batch, so that one bad record holds up no other.
// Once ctx has ended it starts nothing more, and the records stay due.
func (s *Shop) InBatch(ctx context.Context, ids []string, work func(*Change, []string) error) error {
	_, err := Collect(ctx, s, ids, func(c *Change, ids []string) ([]struct{}, error) { return nil, work(c, ids) })
	return err
}

// Collect is InBatch for work that has results. It returns those of the parts that committed, even beside an error.
func Collect[T any](ctx context.Context, s *Shop, ids []string, work func(*Change, []string) ([]T, error)) ([]T, error) {
	if ctx.Err() != nil {
		return nil, nil //nolint:nilerr // Stopping is no failure.
	}
	var results []T
	inHand := context.WithoutCancel(ctx)
	try := func() error {
		err := s.try(withinBatchReads(inHand, ids), access.System, func(c *Change) (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
				}
			}()
			c.divisible = len(ids) > 1
			results, err = work(c, ids)
			return err
		})
		if errors.Is(err, ErrThrownAway) {
			results = nil
			return nil
		}
		return err
	}
	if len(ids) == 1 {
		if err := unit.Retry(inHand, try); err != nil {
			return nil, fmt.Errorf("record %s: %w", ids[0], err)
		}
		return results, nil
	}
	err := try()
	// Neither is a sign of a bad record, and after a failover one whole commit is quicker than two halves.
	if errors.Is(err, store.ErrConflict) || errors.Is(err, context.DeadlineExceeded) {
		err = try()
	}
	if err == nil {
		return results, nil
	}
	if s.DB.Store.Ping(inHand) != nil {
		return nil, err
	}
	half := len(ids) / 2
	first, firstErr := Collect(ctx, s, ids[:half], work)
	second, secondErr := Collect(ctx, s, ids[half:], work)
	return append(first, second...), errors.Join(firstErr, secondErr)
}
