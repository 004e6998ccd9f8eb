package lifecycle

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// Skip passes over a subscription's next run. Its history says which one that was.
func Skip(c *change.Change, s *resources.Subscription) error {
	date := s.NextRunAt
	if err := s.SkipForNow(catalogue.ModelOf(c, s), !c.Who.IsShopper()); err != nil {
		return err
	}
	event := c.Emit(s, "skip")
	event.Changes = c.ShownChanges(s, "")
	event.Because("the one at " + schema.FormatTime(date))
	c.Confirm(s, resources.Email{Letter: resources.SkippedEmail, RunAt: date})
	return nil
}

// UndoSkip brings back the run that a subscription skipped last.
func UndoSkip(c *change.Change, s *resources.Subscription) error {
	if err := s.UndoSkip(catalogue.ModelOf(c, s), !c.Who.IsShopper(), c.Now); err != nil {
		return err
	}
	event := c.Emit(s, "undo_skip")
	event.Changes = c.ShownChanges(s, "")
	event.Because("the one at " + schema.FormatTime(s.NextRunAt))
	ConfirmSchedule(c, s)
	return nil
}
