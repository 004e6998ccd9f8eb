// Package subscriptions owns what a request may make of a subscription: creating
// one, editing its terms, dates and items, prorating, and which of those a customer
// is allowed. It checks the request, and leaves the consequences to the rooms below.
package subscriptions

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/memberships"
	"rondo/service/unit"
)

// Save creates or edits a subscription, and then does what its triggers ask.
func Save(c *change.Change, s *resources.Subscription, edit change.Edit) error {
	if err := checkTriggers(edit); err != nil {
		return err
	}
	save := update
	if edit.Creates() {
		save = create
	}
	if err := save(c, s, edit); err != nil {
		return err
	}
	if err := beginPaid(c, s, edit); err != nil {
		return err
	}
	if err := takeTrigger(c, s); err != nil || !c.Changed(s, "next_run_at", "resume_at") {
		return err
	}
	return s.CheckYears()
}

func update(c *change.Change, s *resources.Subscription, edit change.Edit) error {
	if err := permitControls(c, s, edit); err != nil {
		return err
	}
	if field := change.EditedField(c, s, editableAfterTheEnd(s)...); field != "" {
		if err := s.CheckEditable(field); err != nil {
			return err
		}
	}
	if err := checkTerms(c, s, edit); err != nil {
		return err
	}
	if err := checkLockedEnd(c, s); err != nil {
		return err
	}
	settleOffers(c, s, false)
	ledger.FollowGrant(c, s)
	keepsNextRun := c.Changed(s, "next_run_at")
	if err := reschedule(c, s); err != nil {
		return err
	}
	if err := checkFirstOrder(c, s); err != nil {
		return err
	}
	if c.Changed(s, "frequency") {
		locked := lockedItemsOf(c, s)
		if err := cmp.Or(checkNoChangeWaits(c, s), items.FollowFrequency(c, s), locked.checkKept(c, s, "frequency")); err != nil {
			return err
		}
	}
	if err := followPaidThrough(c, s, edit, keepsNextRun); err != nil {
		return err
	}
	if err := replaceAddresses(c, s); err != nil {
		return err
	}
	if c.Changed(s, "shipping_address_id", "billing_address_id", "shipping_method_id") {
		if err := lifecycle.FollowAddress(c, s); err != nil {
			return err
		}
	}
	if s.Ask.Convert {
		if err := convert(c, s); err != nil {
			return err
		}
	}
	if len(c.Changes(s)) > 0 {
		c.EmitUpdate(s, nil)
		confirmDates(c, s)
	}
	stopping := s.RanOut() && s.Status != resources.Cancelled || s.Ask.Cancel || s.Ask.Deactivate || s.Ask.Suspend
	newCard := c.Changed(s, "customer_payment_source_id", "payment_method_id")
	if stopping || !newCard && s.Status != resources.Pending {
		return nil
	}
	s.Ask.Retry = false // Trying the card is the retry.
	return lifecycle.TryNewCard(c, s)
}

// editableAfterTheEnd names the fields that a cancelled subscription still takes. The reason is often asked for afterwards, and its last bill may need another card.
func editableAfterTheEnd(s *resources.Subscription) []string {
	if s.Debts == nil {
		return []string{"cancellation_reason"}
	}
	return []string{"cancellation_reason", "customer_payment_source_id", "payment_method_id", "payment_fields"}
}

// convert puts a subscription that was made without a model under its market's.
func convert(c *change.Change, s *resources.Subscription) error {
	if err := s.CheckEditable("_convert"); err != nil || s.ModelID != "" {
		return err
	}
	model := catalogue.MarketModel(c, s.MarketID)
	if model == nil {
		return problem.Invalid("_convert", "the subscription's market has no subscription model")
	}
	s.ModelID = model.ID
	return nil
}

// Delete winds up a subscription that has been deleted: its unpaid order, its last usage, its addresses and its ledger.
func Delete(c *change.Change, s *resources.Subscription) error {
	if err := items.CheckUsageKnown(c, s); err != nil {
		return err
	}
	if err := checkDeletable(c, s); err != nil {
		return err
	}
	settleOffers(c, s, true)
	lifecycle.DropUnpaidOrder(c, s)
	items.BillUsage(c, s, items.Of(c, s)...)
	for _, own := range unit.All[*resources.Address](c, "id", s.ShippingAddressID, s.BillingAddressID) {
		c.Delete(own)
	}
	for _, amendment := range unit.All[*resources.Amendment](c, "order_subscription_id", s.ID) {
		c.Delete(amendment)
	}
	memberships.Outlive(c, s)
	c.Emit(s, "destroy")
	return nil
}
