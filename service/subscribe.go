package service

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
	"rondo/strategies"
)

// createSubscriptions applies the market's strategy to a placed order. It
// writes the order too, so of several simultaneous requests one commits, and
// the others run again and find it done.
func (c *change) createSubscriptions(o *resources.Order, trigger string) error {
	if err := o.CheckSubscribable(trigger); err != nil || !o.SubscriptionCreatedAt.IsZero() {
		return err
	}
	model := c.modelOf(o.MarketID)
	if model == nil {
		return problem.Invalid(trigger, "the order's market has no subscription model")
	}
	if unit.Get[*resources.Customer](c, o.CustomerID) == nil {
		return problem.Invalid(trigger, "the order's customer has been deleted")
	}
	groups, err := strategies.Apply(model.Strategy, c.linesOf(o))
	if err != nil {
		return err
	}
	var adding []*resources.Goods
	for _, group := range groups {
		for _, item := range group.Items {
			adding = append(adding, &item.Goods)
		}
	}
	if refusal := c.checkDuplicates(trigger, o.CustomerID, adding, o); refusal != nil {
		return refusal
	}
	o.SubscriptionCreatedAt = c.Now
	c.emit(o, "create_subscriptions")
	for _, group := range groups {
		s := schema.New[*resources.Subscription]()
		s.Frequency, s.ModelID, s.RenewalAlertPeriod = group.Frequency, model.ID, model.RenewalAlertPeriod
		c.Insert(s)
		takeFromOrder(s, o)
		s.DiscountIDs = o.DiscountIDs
		s.NoteDiscounts(slices.DeleteFunc(c.linesOf(o), func(line *resources.LineItem) bool {
			return !slices.ContainsFunc(group.Items, func(item *resources.SubscriptionItem) bool { return item.SourceLineItemID == line.ID })
		}))
		c.passCardOn(o, s)
		if err := c.open(s, group.Items, model.AutoActivate); err != nil {
			return err
		}
	}
	return nil
}

// takeFromOrder fills in what a subscription has not been given from its source order.
func takeFromOrder(s *resources.Subscription, o *resources.Order) {
	s.SourceOrderID, s.MarketID, s.CustomerID = o.ID, o.MarketID, o.CustomerID
	s.CurrencyCode, s.TaxIncluded, s.LanguageCode = o.CurrencyCode, o.TaxIncluded, o.LanguageCode
	s.ShippingAddressID = cmp.Or(s.ShippingAddressID, o.ShippingAddressID)
	s.BillingAddressID = cmp.Or(s.BillingAddressID, o.BillingAddressID)
	s.ShippingMethodID = cmp.Or(s.ShippingMethodID, o.ShippingMethodID)
	s.PaymentMethodID = cmp.Or(s.PaymentMethodID, o.PaymentMethodID)
}

// createSubscription handles a POST: to a whole source order, or with items still to come.
func (c *change) createSubscription(s *resources.Subscription, edit Edit) error {
	var items []*resources.SubscriptionItem
	source := unit.Get[*resources.Order](c, s.SourceOrderID)
	if source != nil {
		if err := checkSource(s, source); err != nil {
			return err
		}
		c.Touch(source)
		takeFromOrder(s, source)
		for _, line := range c.linesOf(source) {
			if sku := unit.Get[*resources.SKU](c, line.SKUID); line.Terms != nil || c.who.IsShopper() && sku != nil && len(c.plansFor(sku.ID, s.MarketID, s.Frequency)) > 0 {
				return problem.Invalid("source_order", "has %s on a plan; send the order _create_subscriptions instead", line.SKUCode)
			}
			items = append(items, line.Recurring())
		}
		if err := c.priceForShopper(items, s); err != nil {
			return err
		}
	} else if err := c.standAlone(s); err != nil {
		return err
	}
	if err := c.checkTerms(s, edit); err != nil {
		return err
	}
	if source == nil {
		return c.open(s, nil, false)
	}
	model := c.modelOf(s.MarketID)
	if err := c.open(s, items, s.ActivateBySourceOrder && (!c.who.IsShopper() || model.AutoActivate)); err != nil {
		return err
	}
	if s.WalletEntryID == "" && s.PaymentMethodID == source.PaymentMethodID {
		c.passCardOn(source, s)
	}
	return c.takeSteps(source)
}

// priceForShopper gives a shopper today's prices, so that a sale or a free replacement cannot be made
// to recur. The order may be an old one, so nothing of it counts as paid for a proration.
func (c *change) priceForShopper(items []*resources.SubscriptionItem, s *resources.Subscription) error {
	if !c.who.IsShopper() {
		return nil
	}
	for _, item := range items {
		price := c.priceOf(item.SKUID, s.MarketID)
		if price == nil {
			return problem.Invalid("source_order", "has %q, which is not on sale in this market", item.SKUCode)
		}
		item.Unit, item.FixedPrice = price.Amount, false
		item.KeepPaid(s, 0)
	}
	return nil
}

func checkSource(s *resources.Subscription, source *resources.Order) error {
	switch {
	case s.CustomerID != "" && s.CustomerID != source.CustomerID:
		return problem.Invalid("customer", "is not the customer of the source order")
	case s.MarketID != "" && s.MarketID != source.MarketID:
		return problem.Invalid("market", "is not the market of the source order")
	}
	return source.CheckSubscribable("source_order")
}

func (c *change) standAlone(s *resources.Subscription) error {
	var problems problem.List
	if s.MarketID = cmp.Or(s.MarketID, c.who.MarketID); s.MarketID == "" {
		problems.Add(problem.Invalid("market", "can't be blank without a source_order"))
	}
	if s.CustomerID == "" {
		problems.Add(problem.Invalid("customer", "can't be blank without a source_order"))
	}
	list := c.priceListOf(s.MarketID)
	s.CurrencyCode, s.TaxIncluded = list.CurrencyCode, list.TaxIncluded
	return problems.Err()
}

// open completes a new subscription with its own number, addresses, items and schedule.
func (c *change) open(s *resources.Subscription, items []*resources.SubscriptionItem, activate bool) error {
	customer := unit.Get[*resources.Customer](c, s.CustomerID)
	if customer == nil {
		return problem.Invalid("customer", "the customer has been deleted")
	}
	s.Number, s.CustomerEmail = c.number(resources.Subscriptions), customer.Email
	c.copyAddresses(&s.Destination, "", s.ID)
	c.nameCustomer(s)
	fromLine := map[string]string{}
	for _, item := range items {
		c.Insert(item)
		item.SubscriptionID, item.ParentID, fromLine[item.SourceLineItemID] = s.ID, fromLine[item.ParentID], item.ID
	}
	if err := s.Retotal(items); err != nil {
		return err
	}
	if err := s.Begin(c.termsOf(s), c.Now); err != nil {
		return err
	}
	c.emit(s, "create")
	if s.Installment() > 1 {
		if c.countItems(s, schema.IDsOf(items), s.StartsAt); len(c.itemsOf(s)) == 0 {
			c.cancel(s, resources.Completed)
			return nil
		}
	}
	if activate {
		return c.activate(s, c.Now)
	}
	return nil
}
