package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/access"
	"rondo/service/unit"
)

// ErrHeld says why a restored shop charges nothing.
var ErrHeld = problem.New(problem.Validation, "runs are held, because this database was restored from a backup; check what was charged since, then run rondo release")

// held reports whether runs wait to be released. Only a restore starts a hold, so a process that began without one never looks.
func (c *change) held() bool {
	if !c.service.startedHeld || c.foresight != nil {
		return false
	}
	installation := unit.Get[*resources.Installation](c, resources.InstallationID)
	return installation != nil && installation.Held
}

// Held reports whether runs wait to be released.
func (s *Service) Held(ctx context.Context) bool { return s.look(ctx).held() }

// Release lets the runs of a restored shop go on. It reports whether they were held.
func (s *Service) Release(ctx context.Context) (was bool, err error) {
	err = s.commit(ctx, access.System, func(c *change) error {
		if was = c.held(); was {
			unit.Get[*resources.Installation](c, resources.InstallationID).Held = false
		}
		return nil
	})
	return was, err
}
