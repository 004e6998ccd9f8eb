package service

import (
	"context"

	"rondo/service/access"
	"rondo/service/internal/change"
)

// ErrHeld says why a restored shop charges nothing.
var ErrHeld = change.ErrHeld

// Held reports whether runs wait to be released.
func (s *Service) Held(ctx context.Context) bool { return s.shop.Look(ctx).Held() }

// Release lets the runs of a restored shop go on. It reports whether they were held.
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
