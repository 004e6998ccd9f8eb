package service

import (
	"cmp"
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/renewals"
	"rondo/service/unit"
)

// Effect is what an edit would do to a subscription.
type Effect struct {
	// Today is what the edit itself would charge: a proration, or the usage of an item that leaves.
	Today int64
	// Item is the item that was edited, as it would be. It is nil for any other record, and after a deletion.
	Item *resources.SubscriptionItem
	// Items are all that the subscription would have, and Frequency and Status its own.
	Items     []resources.SubscriptionItem
	Frequency string
	Status    resources.Status
	// HiddenIDs are those of the Items that the portal would not show, at once or on a plan that follows.
	HiddenIDs []string
	// Runs are its next two, as far as it would have any.
	Runs []*resources.UpcomingRun
}

// Try returns the effect that Save would have on a subscription, or its refusal, and stores nothing. After _start_again it is that on the new one.
func (s *Service) Try(ctx context.Context, who access.Caller, subscriptionID string, edit Edit) (Effect, error) {
	if err := permit(who, edit); err != nil {
		return Effect{}, err
	}
	c := s.shop.Trial(ctx, who)
	unasked := edit.Kind == resources.Subscriptions && edit.inner().Asks("_start_again") && passOverHook(c, subscriptionID)
	record, err := save(c, edit.inner())
	if err != nil {
		return Effect{}, c.Result(err)
	}
	effect, err := effectOn(c, subscriptionID, record)
	for _, run := range effect.Runs {
		run.MayChange = run.MayChange || unasked
	}
	return effect, err
}

// passOverHook keeps a trial from asking about a new subscription in the market of another, and reports whether it would have.
func passOverHook(c *change.Change, id string) bool {
	s := cmp.Or(unit.Get[*resources.Subscription](c, id), &resources.Subscription{})
	model := catalogue.MarketModel(c, s.MarketID)
	if model == nil || model.BeforeSubscribeURL == "" {
		return false
	}
	model.BeforeSubscribeURL = ""
	return true
}

// TryDelete is Try for Delete.
func (s *Service) TryDelete(ctx context.Context, who access.Caller, subscriptionID string, kind *schema.Kind, id string) (Effect, error) {
	if err := who.May(schema.Delete, kind); err != nil {
		return Effect{}, err
	}
	c := s.shop.Trial(ctx, who)
	if err := remove(c, kind, id); err != nil {
		return Effect{}, c.Result(err)
	}
	return effectOn(c, subscriptionID, nil)
}

func effectOn(c *change.Change, id string, edited schema.Record) (effect Effect, err error) {
	s, _ := c.Reach(resources.Subscriptions, id).(*resources.Subscription)
	if s == nil {
		return effect, c.Result(change.NotFound(resources.Subscriptions, id))
	}
	if s.Ask.StartAgain {
		s = cmp.Or(unit.Get[*resources.Subscription](c, s.SuccessorID), s)
	}
	for _, notice := range c.TakeEvents() {
		if o, isOrder := notice.Subject.(*resources.Order); isOrder && notice.Event.Name == "orders.create" {
			effect.Today += o.TotalWithTaxes
		}
	}
	if waiting := unit.Get[*resources.Order](c, s.ChangeOrderID); waiting != nil && waiting.Status == resources.OrderPending {
		lifecycle.ApplyChange(c, s, waiting.Change, waiting.ID)
		s.ChangeOrderID = ""
	}
	for _, item := range items.Of(c, s) {
		kept := *item
		if item.RunsRemaining != nil {
			kept.RunsRemaining = new(*item.RunsRemaining) // The preview counts the item's own down.
		}
		effect.Items = append(effect.Items, kept)
		if items.EverHidden(c, item) {
			effect.HiddenIDs = append(effect.HiddenIDs, item.ID)
		}
		if schema.Record(item) == edited {
			effect.Item = &kept
		}
	}
	effect.Frequency, effect.Status = s.Frequency, s.Status
	c.Who = access.System
	effect.Runs, err = renewals.PreviewIn(c, s.ID, 2)
	return effect, err
}
