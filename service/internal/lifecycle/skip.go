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
	if err := s.Skip(catalogue.ModelOf(c, s)); err != nil {
		return err
	}
	event := c.Emit(s, "skip")
	event.Changes = c.ShownChanges(s, "")
	event.Because("the one at " + schema.FormatTime(date))
	return nil
}
