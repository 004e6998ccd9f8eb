package resources

import (
	"time"

	"rondo/resources/problem"
)

// Switch is the part of a resource that can be disabled without being deleted.
type Switch struct {
	DisabledAt time.Time `attr:"disabled_at"`
	AskDisable bool      `input:"_disable" write:"admin"`
	AskEnable  bool      `input:"_enable" write:"admin"`
}

// Enabled reports whether the resource is in use.
func (s *Switch) Enabled() bool { return s.DisabledAt.IsZero() }

// Flip applies _disable or _enable.
func (s *Switch) Flip(now time.Time) error {
	switch {
	case s.AskDisable && s.AskEnable:
		return problem.Invalid("_enable", "cannot be sent together with _disable")
	case s.AskEnable:
		s.DisabledAt = time.Time{}
	case s.AskDisable && s.Enabled():
		s.DisabledAt = now
	}
	return nil
}
