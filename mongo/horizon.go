package mongo

import (
	"context"
	"errors"
	"sync/atomic"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
)

// horizon is the time of a process's latest commit. Its reads ask for at least that, as around
// an election a node that is, or still believes that it is, the primary can answer from before it.
type horizon struct{ latest atomic.Pointer[commitTime] }

type commitTime struct {
	operation bson.Timestamp
	// cluster is signed, and lets a node wait for a time that it has not heard of.
	cluster bson.Raw
}

// advance follows a session that has committed.
func (h *horizon) advance(session *driver.Session) {
	if session.OperationTime() == nil {
		return
	}
	next := &commitTime{*session.OperationTime(), session.ClusterTime()}
	for last := h.latest.Load(); last == nil || last.operation.Before(next.operation); last = h.latest.Load() {
		if h.latest.CompareAndSwap(last, next) {
			return
		}
	}
}

// caughtUp returns a context whose reads see every commit of this process so far. Call end after them.
func (s *Store) caughtUp(ctx context.Context) (_ context.Context, end func(), err error) {
	latest := s.horizon.latest.Load()
	if latest == nil || driver.SessionFromContext(ctx) != nil {
		return ctx, func() {}, nil
	}
	session, err := s.client.StartSession()
	if err != nil {
		return ctx, func() {}, err
	}
	err = errors.Join(session.AdvanceClusterTime(latest.cluster), session.AdvanceOperationTime(new(latest.operation)))
	return driver.NewSessionContext(ctx, session), func() { session.EndSession(ctx) }, err
}
