package store

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

func TestDeadlines(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		within := func(d time.Duration) context.Context {
			ctx, cancel := context.WithTimeout(t.Context(), d)
			t.Cleanup(cancel)
			return ctx
		}
		for name, row := range map[string]struct {
			ctx          context.Context //nolint:containedctx // It is the input of a row.
			read, commit time.Duration
		}{
			"a plain call":           {t.Context(), 10 * time.Second, 12 * time.Second},
			"a migration":            {Patiently(t.Context()), 5 * time.Minute, 5*time.Minute + 2*time.Second},
			"a raised query timeout": {within(time.Hour), time.Hour, 12 * time.Second},
			"a caller in a hurry":    {within(time.Second), time.Second, time.Second},
		} {
			ctx, cancel := Within(row.ctx, CallTimeout)
			deadline, _ := ctx.Deadline()
			cancel()
			read, commit := time.Until(deadline), time.Until(CommitDeadline(row.ctx, make([]Write, 1000)))
			if read != row.read || commit != row.commit {
				t.Errorf("%s has %s to read and %s to commit", name, read, commit)
			}
		}
	})
}
