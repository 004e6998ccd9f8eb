package store

import (
	"context"
	"time"
)

const (
	// CallTimeout is how long a read or a commit may take.
	CallTimeout = 10 * time.Second
	// ScanTimeout is for a read that may go through a whole collection: a count, a sum, or a page of a walk.
	ScanTimeout = 5 * time.Minute
	// timePerWrite is added to a commit's time, so that a large one is not refused for its size.
	timePerWrite = 2 * time.Millisecond
)

type patienceKey struct{}

// Patiently gives every call under the context ScanTimeout. It is for work that no client waits on, such as a migration.
func Patiently(ctx context.Context) context.Context {
	return context.WithValue(ctx, patienceKey{}, true)
}

// Within returns the context of one read. A caller's own deadline takes the place of the timeout, even a later one.
func Within(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if _, set := ctx.Deadline(); set {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, allowed(ctx, timeout))
}

// CommitDeadline returns when a commit that begins now must give up.
func CommitDeadline(ctx context.Context, writes []Write) time.Time {
	deadline := time.Now().Add(allowed(ctx, CallTimeout) + time.Duration(len(writes))*timePerWrite) //nolint:forbidigo // A deadline is in real time.
	if callers, set := ctx.Deadline(); set && callers.Before(deadline) {
		return callers
	}
	return deadline
}

func allowed(ctx context.Context, timeout time.Duration) time.Duration {
	if ctx.Value(patienceKey{}) != nil {
		return ScanTimeout
	}
	return timeout
}
