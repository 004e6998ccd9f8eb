package lifecycle

import (
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
)

// Deactivate stops a subscription's runs until it is activated again, and gives up its unpaid order.
// at is the time that this counts from, which for a scheduled pause can have passed.
func Deactivate(c *change.Change, s *resources.Subscription, reason resources.Reason, at time.Time) error {
	if reason == resources.Paused || reason == resources.Suspended {
		missOverdue(c, s, at)
	}
	stopped, err := s.Deactivate(reason, at)
	if stopped {
		c.Emit(s, "deactivate").Because(string(reason))
		DropUnpaidOrder(c, s)
	}
	return err
}
