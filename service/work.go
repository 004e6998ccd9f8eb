package service

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/memberships"
	"rondo/service/internal/messages"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/privacy"
	"rondo/service/internal/processing"
	"rondo/service/internal/renewals"
	"rondo/service/internal/transfer"
	"rondo/store"
)

// Work does a batch of one lane's records. It is safe to call with records
// that are no longer due, and for the same ones from several processes.
// When ctx ends it finishes what it has begun, and leaves the rest due.
func (s *Service) Work(ctx context.Context, job Job, key string, ids []string) error {
	switch job {
	case AdvanceSubscriptions:
		return s.advance(ctx, ids)
	case AskBeforeRuns:
		return s.asker.InBatch(ctx, ids, renewals.Advance)
	case AskBeforeSubscribing:
		return s.asker.InBatch(ctx, ids, processing.SubscribeWaiting)
	case AskForUsage:
		return s.asker.InBatch(ctx, ids, renewals.AskForUsage)
	case CallGateway:
		return s.processor.Work(ctx, ids)
	case WarnOfExpiry:
		return s.shop.InBatch(ctx, ids, payments.WarnOfExpiry)
	case WarnOfLapse:
		return s.shop.InBatch(ctx, ids, orders.WarnOfLapse)
	case CheckSessions:
		return s.processor.CheckDueSessions(ctx, ids)
	case LapseMemberships:
		return s.shop.InBatch(ctx, ids, memberships.LapseDue)
	case ApplyBulk:
		return transfer.WorkBulk(store.Patiently(ctx), s.asker, ids[0])
	case EraseCustomers:
		return privacy.Erase(store.Patiently(ctx), s.shop, ids[0])
	case SendWebhooks:
		return s.sender.SendWebhooks(ctx, key, ids)
	case SendEmails:
		return s.sender.SendEmails(ctx, ids)
	case Purge:
		return s.shop.InBatch(ctx, ids, func(c *change.Change, ids []string) error {
			s.purge(c, key, ids)
			return nil
		})
	default:
		return fmt.Errorf("unknown job %q", job)
	}
}

// renewalsInCommit keeps a commit short enough for a request to wait behind it.
const renewalsInCommit = 100

func (s *Service) advance(ctx context.Context, ids []string) (err error) {
	for some := range slices.Chunk(ids, renewalsInCommit) {
		err = errors.Join(err, s.shop.InBatch(ctx, some, renewals.Advance))
	}
	return err
}

// Resend is an event's _trigger for one webhook: it sends a delivery again. It returns the new one.
func (s *Service) Resend(ctx context.Context, who access.Caller, id string, key *Key) (again schema.Record, err error) {
	if err := who.May(schema.Update, resources.Events); err != nil {
		return nil, err
	}
	return s.commitOnce(ctx, who, key, func(c *change.Change) (schema.Record, error) { return messages.Resend(c, id) })
}
