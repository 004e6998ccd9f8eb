package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Give enters the time that a new subscription is said to be paid through, for the items that it has now. No order shows
// that payment, so the time goes towards a change of plan, and can never become credit. Giving it again replaces it.
func Give(c *change.Change, s *resources.Subscription) {
	periods := periodsAtOpening(c, s, nil)
	if s.PaidThroughAt.After(c.Now) {
		own := unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID)
		periods = slices.Concat(periods, heldAtOpening(c, s, own, periods[0], receipts{given: true}))
	}
	Read(c, s).add(c, s, "", periods)
}
