package transfer

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/messages"
	"rondo/service/internal/renewals"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// act does an operation's action to one record. Where there is nothing to do, that is no error.
func act(c *change.Change, op *resources.BulkOperation, id string) error {
	if c.Reach(op.Subjects(), id) == nil {
		return change.NotFound(op.Subjects(), id)
	}
	if op.Action == "add_plan" {
		return addPlan(c, op, id)
	}
	switch s := unit.Get[*resources.Subscription](c, id); op.Action {
	case "run_now":
		return renewals.RunNow(c, s)
	case "skip":
		return lifecycle.Skip(c, s)
	case "retry":
		if !s.PastDue && s.Debts == nil {
			return nil
		}
		return lifecycle.RetryNow(c, s)
	case "pause":
		return lifecycle.Pause(c, s)
	case "resume":
		if s.Status == resources.Draft {
			return problem.Invalid("_activate", "subscription %s is a draft, which was never paused", s.Number)
		}
		return renewals.ActivateNow(c, s)
	case "ask_for_card":
		return messages.AskForCard(c, s)
	case "delete":
		return remove(c, s)
	case "cancel":
		if err := subscriptions.CheckUnlocked(c, s, "_cancel"); err != nil {
			return err
		}
		if lifecycle.Cancel(c, s, resources.Requested) {
			s.CancellationReason = cmp.Or(op.Reason, s.CancellationReason)
		}
		return nil
	default:
		return editItems(c, op, s)
	}
}

// remove does what a DELETE of the subscription would.
func remove(c *change.Change, s *resources.Subscription) error {
	c.Delete(s)
	change.LeaveTrace(c, s)
	if err := subscriptions.Delete(c, s); err != nil {
		return err
	}
	return change.Detach(c, s)
}

func editItems(c *change.Change, op *resources.BulkOperation, s *resources.Subscription) error {
	chosen := slices.DeleteFunc(items.Of(c, s), func(item *resources.SubscriptionItem) bool {
		return s.Status == resources.Cancelled || op.SKUCode != "" && item.SKUCode != op.SKUCode || op.SKUCode == "" && item.ParentID != ""
	})
	values := change.Fields{"sku_code": op.NewSKUCode, "subscription_plan_id": op.PlanID}
	switch {
	case op.SKUCode == "" && len(chosen) > 1:
		return problem.Invalid("sku_code", "is needed, as subscription %s has several items", s.Number)
	case op.Unit != nil && len(chosen) > 0 && s.CurrencyCode != op.CurrencyCode:
		return problem.Invalid("unit_amount_cents", "is in %s, and subscription %s is in %s", op.CurrencyCode, s.Number, s.CurrencyCode)
	case op.Unit != nil:
		values["unit_amount_cents"] = *op.Unit
	case op.Action == "reprice_sku":
		values["unit_amount_cents"] = nil
	}
	for _, item := range chosen {
		if err := saveItem(c, item.ID, values); err != nil {
			return err
		}
	}
	return nil
}

// saveItem does what a request with these values would do. Without an id it adds an item.
func saveItem(c *change.Change, id string, values change.Fields) error {
	_, err := change.Save(c, change.NewEdit(resources.SubscriptionItems, id, values), subscriptions.SaveItem)
	return err
}
