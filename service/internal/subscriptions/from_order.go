package subscriptions

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
	"rondo/strategies"
)

// CreateFromOrder is _create_subscriptions: it applies the market's strategy to a placed order. It
// writes the order too, so of several simultaneous requests one commits, and the others run again and find it done.
func CreateFromOrder(c *change.Change, o *resources.Order) error {
	const trigger = resources.AskCreateSubscriptions
	if err := o.CheckSubscribable(trigger); err != nil || !o.SubscriptionCreatedAt.IsZero() {
		return err
	}
	model := catalogue.MarketModel(c, o.MarketID)
	if model == nil {
		return problem.Invalid(trigger, "the order's market has no subscription model")
	}
	customer := unit.Get[*resources.Customer](c, o.CustomerID)
	if customer == nil {
		return problem.Invalid(trigger, "the order's customer has been deleted")
	}
	if refusal := customer.CheckStaying("customer"); refusal != nil {
		return refusal
	}
	groups, err := strategies.Apply(model.Strategy, orders.Lines(c, o))
	if err != nil {
		return err
	}
	var adding []*resources.Goods
	for _, group := range groups {
		for _, item := range group.Items {
			if refusal := catalogue.CheckPlanThere(c, trigger, item.Plan()); refusal != nil {
				return refusal
			}
			adding = append(adding, &item.Goods)
		}
	}
	if refusal := catalogue.CheckDuplicates(c, trigger, o.CustomerID, adding, o); refusal != nil {
		return refusal
	}
	return createFromGroups(c, o, model, groups)
}

// createFromGroups makes all of an order's subscriptions, or has the order wait for its hook and makes none.
func createFromGroups(c *change.Change, o *resources.Order, model *resources.SubscriptionModel, groups []strategies.Group) error {
	proposals := propose(c, o, model, groups)
	switch goOn, failure, err := consult(c, resources.AskCreateSubscriptions, proposals...); {
	case err != nil:
		return err
	case failure != nil:
		failure.Wait(c, o, &o.HookWait)
		return nil
	case !goOn:
		o.AskAgainAt = resources.AtOnce
		c.Wake()
		return nil
	}
	o.SubscriptionCreatedAt = c.Now
	c.Emit(o, "create_subscriptions")
	for _, p := range proposals {
		c.Insert(p.s)
		orders.PassCardOn(o, p.s)
		if err := p.open(c); err != nil {
			return err
		}
		if !model.AutoActivate {
			continue
		}
		if err := start(c, p.s); err != nil {
			return err
		}
	}
	return nil
}

func propose(c *change.Change, o *resources.Order, model *resources.SubscriptionModel, groups []strategies.Group) []*proposal {
	proposals := make([]*proposal, len(groups))
	for i, group := range groups {
		s := schema.New[*resources.Subscription]()
		s.Frequency, s.ModelID, s.RenewalAlertPeriod = group.Frequency, model.ID, model.RenewalAlertPeriod
		takeFromOrder(s, o)
		s.DiscountIDs, s.WaitingCouponIDs = o.DiscountIDs, waitingCoupons(c, o, group)
		proposals[i] = &proposal{s: s, items: group.Items}
	}
	return proposals
}

// CheckHook returns the refusal that a before_subscribe_url has for a cart's subscriptions, so that nobody pays for them first.
func CheckHook(c *change.Change, o *resources.Order) error {
	model := catalogue.MarketModel(c, o.MarketID)
	if model == nil || model.BeforeSubscribeURL == "" {
		return nil
	}
	groups, err := strategies.Apply(model.Strategy, orders.Lines(c, o))
	if err == nil {
		_, _, err = consult(c, resources.AskCreateSubscriptions, propose(c, o, model, groups)...)
	}
	return err
}

// waitingCoupons returns the first-order coupons that took nothing off a group's lines, as those cost nothing.
// An amount is given once, so it waits only if it took nothing off the whole order, and only with the first line that it fits.
func waitingCoupons(c *change.Change, o *resources.Order, group strategies.Group) (ids []string) {
	inGroup := func(line *resources.LineItem) bool {
		return slices.ContainsFunc(group.Items, func(item *resources.SubscriptionItem) bool {
			return item.SourceLineItemID == cmp.Or(line.UsersOf, line.ID)
		})
	}
	for _, d := range unit.All[*resources.Discount](c, "id", o.DiscountIDs...) {
		fitting := slices.DeleteFunc(orders.Lines(c, o), func(line *resources.LineItem) bool {
			return !d.Fits(&line.Goods, orders.FrequencyOf(c, line)) || d.Percentage != nil && !inGroup(line)
		})
		free := !slices.ContainsFunc(fitting, func(line *resources.LineItem) bool { return line.Total > 0 })
		if d.Covers(1) && !d.Covers(2) && len(fitting) > 0 && free && inGroup(fitting[0]) {
			ids = append(ids, d.ID)
		}
	}
	return ids
}

// takeFromOrder fills in what a subscription has not been given from its source order.
func takeFromOrder(s *resources.Subscription, o *resources.Order) {
	s.SourceOrderID, s.MarketID, s.CustomerID = o.ID, o.MarketID, o.CustomerID
	s.CurrencyCode, s.TaxIncluded, s.LanguageCode = o.CurrencyCode, o.TaxIncluded, o.LanguageCode
	s.ShippingAddressID = cmp.Or(s.ShippingAddressID, o.ShippingAddressID)
	s.BillingAddressID = cmp.Or(s.BillingAddressID, o.BillingAddressID)
	s.ShippingMethodID = cmp.Or(s.ShippingMethodID, o.ShippingMethodID)
	s.PaymentMethodID = cmp.Or(s.PaymentMethodID, o.PaymentMethodID)
	s.PaymentFields = cmp.Or(s.PaymentFields, o.PaymentFields)
}
