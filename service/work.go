package service

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"rondo/service/access"
	"rondo/service/unit"
	"rondo/store"
)

// Work does a batch of one lane's records. It is safe to call with records
// that are no longer due, and for the same ones from several processes.
// When ctx ends it finishes what it has begun, and leaves the rest due.
func (s *Service) Work(ctx context.Context, job Job, key string, ids []string) error {
	switch job {
	case AdvanceSubscriptions:
		return s.inBatch(ctx, ids, (*change).advanceAll)
	case CallGateway:
		return s.workGateway(ctx, ids)
	case WarnOfExpiry:
		return s.inBatch(ctx, ids, (*change).warnOfExpiry)
	case LapseMemberships:
		return s.inBatch(ctx, ids, (*change).lapseAll)
	case ApplyBulk:
		return s.workBulk(ctx, ids[0])
	case SendWebhooks:
		return s.deliver(ctx, key, ids)
	case SendEmails:
		return s.sendEmails(ctx, ids)
	case Purge:
		return s.inBatch(ctx, ids, func(c *change, ids []string) error {
			c.purge(key, ids)
			return nil
		})
	default:
		return fmt.Errorf("unknown job %q", job)
	}
}

// inBatch commits the work of many records at once. If that fails while the
// store is up, it halves the batch, so that one bad record holds up no other.
func (s *Service) inBatch(ctx context.Context, ids []string, work func(*change, []string) error) error {
	if ctx.Err() != nil {
		return nil //nolint:nilerr // Stopping is no failure: the records stay due.
	}
	inHand := context.WithoutCancel(ctx)
	try := func() error {
		return s.try(inHand, access.System, func(c *change) (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
				}
			}()
			return work(c, ids)
		})
	}
	if len(ids) == 1 {
		if err := unit.Retry(inHand, try); err != nil {
			return fmt.Errorf("record %s: %w", ids[0], err)
		}
		return nil
	}
	err := try()
	if errors.Is(err, store.ErrConflict) {
		err = try()
	}
	if err == nil || s.Ping(inHand) != nil {
		return err
	}
	half := len(ids) / 2
	return errors.Join(s.inBatch(ctx, ids[:half], work), s.inBatch(ctx, ids[half:], work))
}
