package service

import (
	"context"

	"rondo/service/access"
	"rondo/service/backup"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// ErrHeld says why a held shop charges nothing.
var ErrHeld = change.ErrHeld

// Held reports whether runs wait to be released.
func (s *Service) Held(ctx context.Context) bool { return s.shop.Look(ctx).Held() }

// Hold stops all renewals, retries and emails, and treats the shop as one that has gone back in time. It
// leaves out some numbers, or with nil the usual many. It reports whether the runs were held already.
func (s *Service) Hold(ctx context.Context, skipNumbers *int64) (was bool, err error) {
	err = unit.Retry(ctx, func() error {
		c := s.shop.Look(ctx)
		installation := change.Installation(c)
		was = installation.Held
		if err := c.Result(nil); err != nil {
			return err
		}
		writes, err := backup.Rewind(ctx, s.db.Store, installation, skipNumbers, c.RealTime())
		if err != nil {
			return err
		}
		return s.db.Store.Commit(ctx, writes)
	})
	return was, err
}

// Release lets the runs of a held shop go on. It reports whether they were held.
func (s *Service) Release(ctx context.Context) (was bool, err error) {
	err = s.shop.Commit(ctx, access.System, func(c *change.Change) error {
		was = c.Held()
		if was {
			change.Installation(c).Held = false
		}
		return nil
	})
	return was, err
}
