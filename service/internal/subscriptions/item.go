package subscriptions

import (
	"cmp"
	"maps"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/lifecycle"
	"rondo/service/unit"
)

// editableOwner returns an item's subscription, if the caller can change its items now.
func editableOwner(c *change.Change, item *resources.SubscriptionItem) (*resources.Subscription, error) {
	const field = "order_subscription"
	s := unit.Get[*resources.Subscription](c, item.SubscriptionID)
	if s == nil {
		return nil, change.NotFound(resources.Subscriptions, item.SubscriptionID).At(field)
	}
	if refusal := permitGivenDraft(c, s, field); refusal != nil {
		return nil, refusal
	}
	// A customer may always fill a subscription that they are still putting together.
	if s.Status != resources.Draft || s.SourceOrderID != "" {
		if refusal := permitAction(c, s, resources.MayEditItems, field); refusal != nil {
			return nil, refusal
		}
	}
	return s, cmp.Or(s.CheckEditable(field), checkNoChangeWaits(c, s))
}

// SaveItem adds an item to a subscription, or edits one: from the next run, or with _prorate from now.
func SaveItem(c *change.Change, item *resources.SubscriptionItem, edit change.Edit) error {
	// Null asks for today's price, and the same amount again makes it the merchant's own.
	reprices := edit.Mentions("unit_amount_cents") && (!edit.Gives("unit_amount_cents") || !item.FixedPrice)
	if !edit.Creates() && len(c.Changes(item)) == 0 && !reprices {
		return nil
	}
	s, err := editableOwner(c, item)
	if err != nil {
		return err
	}
	if len(items.Of(c, s)) > resources.MaxLines {
		return problem.Invalid("order_subscription", "a subscription can have at most %d items", resources.MaxLines)
	}
	ledger.FollowCorrection(c, item)
	if item.AskProrate && s.AwaitsGivenTime() {
		return problem.Invalid("_prorate", "the items hold no time until the subscription is activated")
	}
	if item.AskProrate && item.OneOff {
		return problem.Invalid("_prorate", "a one-off is paid for with the next order")
	}
	if item.AskProrate {
		return prorate(c, s, item, edit)
	}
	return editFromNextRun(c, s, item, edit)
}

func editFromNextRun(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, edit change.Edit) error {
	was, locked := *item, lockedItemsOf(c, s)
	if err := locked.checkCount(c, s, item); err != nil {
		return err
	}
	item.CurrencyCode = s.CurrencyCode
	chosePlan, err := completeItem(c, s, item, edit)
	if err != nil {
		return err
	}
	if err := cmp.Or(permitItem(c, item, was.Plan(), edit), item.Plan().CheckFields(item.Metadata)); err != nil {
		return err
	}
	changes := resources.Changes{}
	if chosePlan {
		if err := choosePlan(c, s, item, &was, edit); err != nil {
			return err
		}
		changes = items.EnterPlan(c, s, item, &was)
		if edit.Mentions("runs_remaining") && !c.Who.IsShopper() {
			item.RunsRemaining = was.RunsRemaining // The merchant's count stands over the plan's length.
		}
	}
	if err := cmp.Or(locked.checkKept(c, s, planField), s.Retotal(items.Of(c, s)), permitFreeAddOns(c, s, item)); err != nil {
		return err
	}
	if edit.Mentions("runs_remaining") && !c.Who.IsShopper() {
		item.ShopRuns = item.RunsRemaining != nil
	}
	if edit.Creates() {
		changes = items.Added(item)
	} else {
		maps.Copy(changes, items.Edited(c, item))
	}
	c.EmitUpdate(s, changes)
	confirmItem(c, s, item)
	return nil
}

// completeItem reports whether it chose the item's plan afresh.
func completeItem(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, edit change.Edit) (bool, error) {
	if item.OneOff {
		return false, completeOneOff(c, s, item, edit)
	}
	return catalogue.CompleteGoods(c, item, &item.Goods, edit, s.MarketID, s.Frequency)
}

// DeleteItem follows the deletion of an item, unless the subscription cannot do without it.
func DeleteItem(c *change.Change, item *resources.SubscriptionItem) error {
	s, err := editableOwner(c, item)
	if err != nil {
		return err
	}
	meteredAndLeaving := func(i *resources.SubscriptionItem) bool {
		return i.Plan().Metered && (i == item || i.ParentID == item.ID)
	}
	if s.UnpaidOrderID != "" && slices.ContainsFunc(append(items.Of(c, s), item), meteredAndLeaving) {
		return items.UsageUnpaid("order_subscription")
	}
	locked := lockedItemsOf(c, s, item)
	changes := items.Remove(c, s, item)
	if err := locked.checkKept(c, s, ""); err != nil {
		return err
	}
	rest := items.Of(c, s)
	onlyOneOffs := !item.OneOff && !slices.ContainsFunc(rest, func(other *resources.SubscriptionItem) bool { return !other.OneOff })
	if (len(rest) == 0 || onlyOneOffs) && s.Status != resources.Draft {
		return problem.New(problem.Locked, "it is the last item of subscription %s; add another first, or cancel the subscription", s.Number)
	}
	if err := cmp.Or(s.Retotal(rest), permitFreeAddOns(c, s, item)); err != nil {
		return err
	}
	c.EmitUpdate(s, changes)
	lifecycle.ConfirmChange(c, s, resources.ItemsChangedEmail)
	return nil
}
