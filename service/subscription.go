package service

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

func (c *change) saveSubscription(s *resources.Subscription, edit Edit) error {
	save := c.editSubscription
	if edit.Creates() {
		save = c.createSubscription
	}
	if err := checkTriggers(edit); err != nil {
		return err
	}
	if err := save(s, edit); err != nil {
		return err
	}
	if err := c.triggerSubscription(s); err != nil || !c.Changed(s, "next_run_at", "resume_at") {
		return err
	}
	return s.CheckYears()
}

func (c *change) editSubscription(s *resources.Subscription, edit Edit) error {
	if err := c.permitControls(s, edit); err != nil {
		return err
	}
	// The reason is often asked for after the cancellation.
	if field := c.editedTerms(s, "cancellation_reason"); field != "" {
		if err := s.CheckEditable(field); err != nil {
			return err
		}
	}
	if err := c.checkTerms(s, edit); err != nil {
		return err
	}
	if err := c.reschedule(s); err != nil {
		return err
	}
	if c.Changed(s, "frequency") {
		if err := cmp.Or(c.checkNoChangeWaits(s), c.followFrequency(s)); err != nil {
			return err
		}
	}
	c.replaceAddresses(s)
	if s.Ask.Convert {
		if err := c.convert(s); err != nil {
			return err
		}
	}
	if len(c.Changes(s)) > 0 {
		c.emitUpdate(s, nil)
	}
	newCard := c.Changed(s, "customer_payment_source_id", "payment_method_id")
	if s.Ask.Cancel || s.Ask.Deactivate || s.Ask.Suspend || !newCard && s.Status != resources.Pending {
		return nil
	}
	s.Ask.Retry = false
	return c.tryNewCard(s)
}

// checkTerms checks what a request has set on a new or an existing subscription.
func (c *change) checkTerms(s *resources.Subscription, edit Edit) error {
	if model := c.modelOf(s.MarketID); model != nil && edit.Creates() {
		s.ModelID = model.ID
	}
	if !edit.gives("renewal_alert_period") && (edit.Creates() || edit.mentions("renewal_alert_period")) {
		s.RenewalAlertPeriod = c.termsOf(s).RenewalAlertPeriod
	}
	if edit.Creates() {
		if err := c.permitControls(s, edit); err != nil {
			return err
		}
	}
	problems := problem.Of(c.planChanges(s, edit))
	if c.who.IsShopper() && s.ShippingMethodID == "" && c.Changed(s, "shipping_method_id") {
		problems.Add(problem.Invalid("shipping_method", "cannot be cleared; choose another"))
	}
	for _, id := range s.DiscountIDs {
		if c.Changed(s, "subscription_discount_ids") && unit.Get[*resources.Discount](c, id) == nil {
			problems.Add(problem.Invalid("subscription_discount_ids", "%q is not the id of a discount", problem.Clip(id)))
		}
	}
	if c.Changed(s, "parent_subscription_id") {
		problems.Add(c.checkParent(s))
	}
	if edit.Creates() && edit.gives("next_run_at") {
		problems.Add(problem.Invalid("next_run_at", "follows from starts_at on a new subscription; set that instead"))
	}
	if c.who.IsShopper() && c.Changed(s, "frequency") {
		offered, err := c.modelOf(s.MarketID).Offered(s.Frequency)
		problems.Add(problem.Of(err)...)
		s.Frequency = offered
	}
	if c.Changed(s, "expires_at", "starts_at") {
		problems.Add(problem.Of(s.CheckExpiry(c.Now))...)
	}
	if entry := unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID); entry != nil && c.Changed(s, "customer_payment_source_id") {
		c.useEntry(entry)
		if entry.CustomerID != s.CustomerID {
			problems.Add(problem.Invalid("customer_payment_source", "is not in the wallet of the subscription's customer"))
		} else if entry.PaymentMethodID != "" {
			s.PaymentMethodID = entry.PaymentMethodID
		}
	}
	if !edit.Creates() || s.SourceOrderID == "" || edit.gives("shipping_method_id") || edit.gives("payment_method_id") {
		problems.Add(problem.Of(c.checkMethods(s, s.MarketID, s.CurrencyCode))...)
	}
	if s.Status == resources.Active && c.Changed(s, "payment_method_id", "customer_payment_source_id") && !c.chargeable(s) {
		problems.Add(problem.Invalid("payment_method", "an active subscription needs a way to be paid"))
	}
	return problems.Err()
}

// reschedule follows a change of starts_at, next_run_at or frequency. A new frequency keeps the next run and counts from it.
func (c *change) reschedule(s *resources.Subscription) error {
	switch {
	case c.Changed(s, "starts_at") && s.Status != resources.Draft:
		return problem.Invalid("starts_at", "can only change while the subscription is a draft; set next_run_at instead")
	case c.Changed(s, "next_run_at"):
		return s.Reschedule(c.termsOf(s), s.NextRunAt, c.Now)
	case c.Changed(s, "starts_at"):
		return s.Begin(c.termsOf(s), c.Now)
	case c.Changed(s, "frequency"):
		return s.CountFromNextRun(c.termsOf(s))
	}
	return nil
}

// replaceAddresses gives the subscription its own copy of a newly chosen address, and drops the one that it had.
func (c *change) replaceAddresses(s *resources.Subscription) {
	if !c.Changed(s, "shipping_address_id", "billing_address_id") {
		return
	}
	c.copyAddresses(&s.Destination, "", s.ID)
	c.nameCustomer(s)
	for _, slot := range s.Each() {
		id, _ := c.Before(s, slot.Name+"_id").(string)
		if old := unit.Get[*resources.Address](c, id); old != nil && id != s.ShippingAddressID && id != s.BillingAddressID {
			c.Delete(old)
		}
	}
}

// convert puts a subscription that was made without a model under its market's.
func (c *change) convert(s *resources.Subscription) error {
	if err := s.CheckEditable("_convert"); err != nil || s.ModelID != "" {
		return err
	}
	model := c.modelOf(s.MarketID)
	if model == nil {
		return problem.Invalid("_convert", "the subscription's market has no subscription model")
	}
	s.ModelID = model.ID
	return nil
}

func (c *change) itemsOf(s *resources.Subscription) []*resources.SubscriptionItem {
	return unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID)
}

// chargeable reports whether a renewal could be paid for without the customer being there.
func (c *change) chargeable(s *resources.Subscription) bool {
	method := unit.Get[*resources.PaymentMethod](c, s.PaymentMethodID)
	if method == nil {
		return s.Subtotal == 0 && !slices.ContainsFunc(c.itemsOf(s), func(item *resources.SubscriptionItem) bool { return item.Plan().Metered || item.Plan().Next != nil })
	}
	return method.Offline() || unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID).Pays(method)
}

func (c *change) deleteSubscription(s *resources.Subscription) error {
	c.dropUnpaid(s)
	c.billUsage(s, c.itemsOf(s)...)
	for _, own := range unit.All[*resources.Address](c, "id", s.ShippingAddressID, s.BillingAddressID) {
		c.Delete(own)
	}
	c.emit(s, "destroy")
	return nil
}

// emitUpdate records an edit of a subscription, or of one of its parts.
func (c *change) emitUpdate(s *resources.Subscription, ofPart resources.Changes) *resources.Event {
	c.Touch(s)
	event := c.emit(s, "update")
	event.Changes = c.changesOf(s, "")
	maps.Copy(event.Changes, ofPart)
	return event
}

// changesOf returns what has changed in a record, as far as the API shows it.
func (c *change) changesOf(record schema.Record, prefix string) resources.Changes {
	changes := resources.Changes{}
	for _, f := range c.Changes(record) {
		if f.Shown || f.Relationship != nil {
			changes[prefix+f.Name] = [2]json.RawMessage{f.Encode(c.Before(record, f.Name)), f.Encode(f.Get(record))}
		}
	}
	return changes
}
