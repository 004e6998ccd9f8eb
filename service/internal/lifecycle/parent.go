package lifecycle

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/unit"
)

// Ancestors returns a subscription's parent, that one's parent, and so on. In a loop it ends with the subscription itself.
func Ancestors(c *change.Change, s *resources.Subscription) (above []*resources.Subscription) {
	for s.ParentID != "" {
		s = unit.Get[*resources.Subscription](c, s.ParentID)
		if s == nil || slices.Contains(above, s) {
			break
		}
		above = append(above, s)
	}
	return above
}

// AncestorEnds reports whether something above a subscription ends by t. A last run counts
// as the end, paid or not yet, so that the result does not hang on how fast a gateway answers.
func AncestorEnds(c *change.Change, s *resources.Subscription, t time.Time) bool {
	return slices.ContainsFunc(Ancestors(c, s), func(above *resources.Subscription) bool {
		return above.EndsBy(t, func() []*resources.SubscriptionItem { return items.Of(c, above) })
	})
}
