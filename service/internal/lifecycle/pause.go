package lifecycle

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
)

// Deactivate stops a subscription's runs until it is activated again, and gives up its unpaid order.
// at is the time that this counts from, which for a scheduled pause can have passed.
func Deactivate(c *change.Change, s *resources.Subscription, reason resources.Reason, at time.Time) error {
	if reason == resources.Paused || reason == resources.Suspended {
		missOverdue(c, s, at)
	}
	stopped, err := s.Deactivate(reason, at)
	if stopped {
		if s.PastDue || s.WaitsForStock() {
			s.NoteFailedCycle()
		}
		if reason == resources.Paused && s.PastDue {
			keepArrears(c, s)
		}
		c.Emit(s, "deactivate").Because(string(reason))
		DropUnpaidOrder(c, s)
	}
	return err
}

// Pause is Deactivate for a pause that is asked for now. One that was planned has been confirmed to its customer then.
func Pause(c *change.Change, s *resources.Subscription) error {
	was := s.Status
	err := Deactivate(c, s, resources.Paused, c.Now)
	if s.Status != was {
		ConfirmChange(c, s, resources.PausedEmail)
	}
	return err
}

// keepArrears keeps a pause from being a way round the retries. The declines so far still count,
// and where the unpaid order was for service or for usage, resuming asks for that money again.
func keepArrears(c *change.Change, s *resources.Subscription) {
	s.PausedDeclines = s.Declines
	s.Arrears = slices.ContainsFunc(items.Of(c, s), func(i *resources.SubscriptionItem) bool { return i.GivesTime() || i.Plan().Metered })
}

// resumed follows the end of a pause that began at a time, before which the next run was at another.
func resumed(c *change.Change, s *resources.Subscription, pause holding.Span, nextRunWas time.Time) error {
	model := catalogue.ModelOf(c, s)
	if model.ResumePolicy == resources.Extend && !pause.From.IsZero() && s.NextRunAt.After(nextRunWas) {
		ledger.FollowPause(c, s, pause, s.NextRunAt.Unix()-nextRunWas.Unix())
	}
	if s.UnpaidOrderID != "" {
		s.Arrears = false // Its charge is still in flight, and the answer to that decides the cycle.
	}
	if !s.Arrears {
		return nil
	}
	return s.RunAgain(model, pause.To)
}
