package mongo

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	driver "go.mongodb.org/mongo-driver/v2/mongo"
)

const (
	abortTimeout = 2 * time.Second
	// The labels of errors after which the whole transaction, or only its commit, may be tried again.
	transient     = "TransientTransactionError"
	unknownResult = "UnknownTransactionCommitResult"
)

// transact applies the bulks in one transaction, by ctx's deadline. It stands in for the
// driver's WithTransaction, which commits and aborts with no deadline at all.
func (s *Store) transact(ctx context.Context, session *driver.Session, bulks []*bulk) error {
	return whileLabelled(ctx, transient, func() error {
		if err := s.applyIn(ctx, session, bulks); err != nil {
			return err
		}
		return commit(ctx, session)
	})
}

// applyIn starts a transaction with the bulks. After an error nothing has been written.
func (s *Store) applyIn(ctx context.Context, session *driver.Session, bulks []*bulk) error {
	if err := session.StartTransaction(); err != nil {
		return err
	}
	err := s.apply(driver.NewSessionContext(ctx, session), bulks)
	if err != nil {
		abort(ctx, session)
	}
	return err
}

// commit goes on if its caller leaves, as a transaction that is left open keeps its records from everyone else.
func commit(ctx context.Context, session *driver.Session) error {
	deadline, _ := ctx.Deadline()
	ctx, cancel := context.WithDeadline(context.WithoutCancel(ctx), deadline)
	defer cancel()
	return whileLabelled(ctx, unknownResult, func() error { return session.CommitTransaction(ctx) })
}

// abort has a time of its own, for the same reason.
func abort(ctx context.Context, session *driver.Session) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), abortTimeout)
	defer cancel()
	_ = session.AbortTransaction(ctx) // The server ends what it never hears of again.
}

// whileLabelled repeats an attempt while its error has the label, with growing random pauses, until ctx ends.
func whileLabelled(ctx context.Context, label string, attempt func() error) error {
	const longestPause = 500 * time.Millisecond
	for pause := 5 * time.Millisecond; ; pause = min(pause*3/2, longestPause) {
		err := attempt()
		if !hasLabel(err, label) || ctx.Err() != nil {
			return err
		}
		select {
		case <-time.After(rand.N(pause)):
		case <-ctx.Done():
			return err
		}
	}
}

func hasLabel(err error, label string) bool {
	failure, ok := errors.AsType[driver.LabeledError](err)
	return ok && failure.HasErrorLabel(label)
}
