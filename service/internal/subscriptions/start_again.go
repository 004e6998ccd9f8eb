package subscriptions

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/unit"
)

const startAgainField = "_start_again"

// startAgain follows a cancelled subscription with a new one at today's terms. It takes the steps that its caller could take one by one, under the same rules.
func startAgain(c *change.Change, old *resources.Subscription) error {
	if err := old.CheckStartAgain(); err != nil {
		return err
	}
	own := slices.DeleteFunc(items.Of(c, old), func(item *resources.SubscriptionItem) bool { return !item.ComesBack() })
	if len(own) == 0 {
		return problem.Invalid(startAgainField, "the subscription has no item that can be ordered again")
	}
	if err := old.PermitStartAgain(catalogue.MarketModel(c, old.MarketID), own, c.Now); err != nil && c.Who.IsShopper() {
		return err
	}
	if err := permitDespiteDispute(c, old, startAgainField); err != nil {
		return err
	}
	// An add-on needs its parent there before it.
	slices.SortStableFunc(own, func(a, b *resources.SubscriptionItem) int { return cmp.Compare(len(a.ParentID), len(b.ParentID)) })
	s, err := openSuccessor(c, old)
	if err != nil {
		return err
	}
	// Its orders count on from the earlier ones, so what is for new subscribers is not given twice.
	s.Carried = old.Installment() - 1
	for _, item := range own {
		again := schema.New[*resources.SubscriptionItem]()
		c.Insert(again)
		if err := change.Apply(c, again, change.NewEdit(resources.SubscriptionItems, "", todaysItem(c, s, item)), SaveItem); err != nil {
			return err
		}
		again.OfferTaken = again.OfferTaken || s.Carried > 0 // Also where staff ask, who could otherwise give it.
	}
	if err := startDeliverable(c, s); err != nil {
		return err
	}
	old.SuccessorID = s.ID
	c.EmitUpdate(old, nil)
	return nil
}

// openSuccessor makes the draft. A method or a card that can no longer be chosen is left out, so that it waits for another.
func openSuccessor(c *change.Change, old *resources.Subscription) (*resources.Subscription, error) {
	values := change.Fields{
		"market_id": old.MarketID, "customer_id": old.CustomerID, "frequency": old.Frequency, "starts_at": slices.MaxFunc([]time.Time{c.Now, servedUntil(c, old)}, time.Time.Compare),
		"shipping_address_id": old.ShippingAddressID, "billing_address_id": old.BillingAddressID,
	}
	if method := unit.Get[*resources.ShippingMethod](c, old.ShippingMethodID); method != nil && method.Enabled() && method.OpenTo(old.MarketID, old.CurrencyCode) {
		values["shipping_method_id"] = method.ID
	}
	method := unit.Get[*resources.PaymentMethod](c, old.PaymentMethodID)
	if method != nil && method.OpenTo(old.MarketID, old.CurrencyCode) && (!method.StaffOnly || !c.Who.IsShopper()) && method.CheckFields(old.PaymentFields) == nil {
		values["payment_method_id"], values["payment_fields"] = method.ID, string(old.PaymentFields)
		if card := unit.Get[*resources.CustomerPaymentSource](c, old.WalletEntryID); card.Pays(method) && !card.Detached {
			values["customer_payment_source_id"] = card.ID
		}
	}
	s := schema.New[*resources.Subscription]()
	s.FollowsID, s.TimeZone, s.LanguageCode, s.PlaceTargetOrder = old.ID, old.TimeZone, old.LanguageCode, old.PlaceTargetOrder
	s.GroupKey = old.GroupKey
	c.Insert(s)
	return s, change.Apply(c, s, change.NewEdit(resources.Subscriptions, "", values), Save)
}

// todaysItem names an item's plan, past any introductory offer. If that plan is gone or disabled, it names the product's plan of today, or else the product alone.
func todaysItem(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) change.Fields {
	values := change.Fields{"order_subscription_id": s.ID, "quantity": item.Quantity, "sku_code": item.SKUCode, "metadata": resources.SubscriptionItems.Field("metadata").Get(item)}
	plan := unit.Get[*resources.Plan](c, item.PlanID)
	if plan == nil || !plan.Enabled() || !schedule.Same(plan.Frequency, s.Frequency) {
		plan = nil
		if plans := catalogue.PlansFor(c, item.SKUID, s.MarketID, s.Frequency); len(plans) > 0 {
			plan = plans[0]
		}
	}
	if terms, err := catalogue.TermsOf(c, plan); err == nil && terms != nil {
		for s.Installment() > 1 && terms.Next != nil {
			terms = terms.Next
		}
		values["subscription_plan_id"] = terms.PlanID
		delete(values, "sku_code")
	}
	return values
}

// startDeliverable activates a subscription that has just been put together, unless its first order could not be filled.
func startDeliverable(c *change.Change, s *resources.Subscription) error {
	if err := StartByHand(c, s); err != nil {
		return err
	}
	obstacles := outcomeOf(c, s).obstacles
	if market := unit.Get[*resources.Market](c, s.MarketID); market == nil || !market.TaxRates.ByPlace() {
		delete(obstacles, noAddress)
	}
	if why := cmp.Or(obstacles[noStock], obstacles[noAddress]); why != "" {
		return problem.New(problem.Validation, "%s", why)
	}
	return nil
}
