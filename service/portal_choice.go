package service

import (
	"context"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// Choice is a product that the merchant offers to a subscriber.
type Choice = subscriptions.Choice

// Choices are what the merchant offers to add to a subscription, and in place of one of its items.
type Choices struct{ Swaps, Additions, OneOffs []Choice }

// Choices returns the swaps of an item of a subscription that the caller can reach, or with no item what can be added to it.
func (s *Service) Choices(ctx context.Context, who access.Caller, id, itemID string) (choices Choices, err error) {
	c := s.shop.Trial(ctx, who)
	subscription, _ := c.Reach(resources.Subscriptions, id).(*resources.Subscription)
	switch item := unit.Get[*resources.SubscriptionItem](c, itemID); {
	case subscription == nil:
		err = change.NotFound(resources.Subscriptions, id)
	case itemID == "":
		choices = Choices{Additions: subscriptions.Additions(c, subscription), OneOffs: subscriptions.OneOffs(c, subscription)}
	case item != nil && item.SubscriptionID == id:
		choices.Swaps = subscriptions.Swaps(c, subscription, item)
	}
	return choices, c.Result(err)
}

// Shown is a subscription's item with what the catalogue says of it today.
type Shown struct {
	*resources.SubscriptionItem
	ImageURL string
	// Hidden is true if its plan, or that of the item which it is an add-on to, has show_in_portal off. Message is its plan's portal_update_message.
	Hidden  bool
	Message string
	// Short is true of a one-off that is out of stock today.
	Short bool
}

func shownItems(c *change.Change, s *resources.Subscription) (shown []Shown) {
	for _, item := range items.Of(c, s) {
		each := Shown{SubscriptionItem: item, Hidden: items.Hidden(c, item), Short: item.OneOff && items.Shortage(c, item) != nil}
		if sku := unit.Get[*resources.SKU](c, item.SKUID); sku != nil {
			each.ImageURL = sku.ImageURL
		}
		if plan := unit.Get[*resources.Plan](c, item.PlanID); plan != nil {
			each.Message = plan.PortalMessage
		}
		shown = append(shown, each)
	}
	return shown
}
