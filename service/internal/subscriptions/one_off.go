package subscriptions

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// completeOneOff gives a new one-off its product, the one-time price and one run. After that only its quantity, name and price can change.
func completeOneOff(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, edit change.Edit) error {
	switch field := change.EditedField(c, item, "quantity", "name", "unit_amount_cents"); {
	case !edit.Creates() && field != "":
		return problem.Invalid(field, "cannot be changed on a one-off; remove it, and add what you want")
	case edit.Gives("subscription_plan_id"):
		return problem.Invalid("one_off", "cannot go with a subscription_plan")
	case item.RunsRemaining != nil && *item.RunsRemaining != 1:
		return problem.Invalid("one_off", "is for one order, so it cannot go with more runs_remaining")
	}
	item.RunsRemaining = new(int64(1))
	return catalogue.CompleteOneOff(c, &item.Goods, edit, s.MarketID)
}
