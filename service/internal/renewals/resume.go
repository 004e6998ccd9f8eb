package renewals

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/unit"
)

// ActivateNow starts or resumes a subscription on request. It places the order that a resume policy owes in the same commit.
func ActivateNow(c *change.Change, s *resources.Subscription) error {
	resuming := s.Status == resources.Inactive
	if s.Status != resources.Cancelled && len(items.Of(c, s)) == 0 {
		return problem.Invalid("_activate", "the subscription has no items yet")
	}
	if source := unit.Get[*resources.Order](c, s.SourceOrderID); s.Status == resources.Draft && source != nil && source.Disputed && c.Who.IsShopper() {
		return problem.New(problem.Unauthorized, "the payment of order %s is disputed, so only the shop can start this subscription", source.Number).At("_activate")
	}
	if err := lifecycle.Activate(c, s, c.Now); err != nil {
		return err
	}
	if !resuming || !s.RunDue(c.Now) {
		return nil
	}
	return advance(c, s, takeWorkersSteps)
}
