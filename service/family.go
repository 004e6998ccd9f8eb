package service

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// ancestors returns a subscription's parent, that one's parent, and so on. In a loop it ends with the subscription itself.
func (c *change) ancestors(s *resources.Subscription) []*resources.Subscription {
	var above []*resources.Subscription
	for s.ParentID != "" {
		if s = unit.Get[*resources.Subscription](c, s.ParentID); s == nil || slices.Contains(above, s) {
			break
		}
		above = append(above, s)
	}
	return above
}

// checkParent touches the whole line, so that two requests cannot close a loop between them, or miss a cancellation.
func (c *change) checkParent(s *resources.Subscription) *problem.Problem {
	for _, above := range c.ancestors(s) {
		c.Touch(above)
		if above.Status == resources.Cancelled {
			return problem.Invalid("parent_subscription", "subscription %s is cancelled", above.Number)
		} else if above == s {
			return problem.Invalid("parent_subscription", "would make a loop: it is this subscription, or one below it")
		}
	}
	return nil
}

// endAncestors lets an ending that is due come before the runs below it.
func (c *change) endAncestors(s *resources.Subscription) error {
	for _, above := range c.ancestors(s) {
		if resources.Reached(above.EndsAt(), c.Now) {
			return c.advance(above)
		}
	}
	return nil
}

// ancestorEnds reports whether something above a subscription ends by t. A last run counts
// as the end, paid or not yet, so that the result does not hang on how fast a gateway answers.
func (c *change) ancestorEnds(s *resources.Subscription, t time.Time) bool {
	return slices.ContainsFunc(c.ancestors(s), func(above *resources.Subscription) bool {
		return above.EndsBy(t, func() []*resources.SubscriptionItem { return c.itemsOf(above) })
	})
}
