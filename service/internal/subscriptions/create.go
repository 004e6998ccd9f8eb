package subscriptions

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// create handles a POST: to a whole source order, or with items still to come.
func create(c *change.Change, s *resources.Subscription, edit change.Edit) error {
	if source := unit.Get[*resources.Order](c, s.SourceOrderID); source != nil {
		return createToWholeOrder(c, s, source, edit)
	}
	var problems problem.List
	s.MarketID = cmp.Or(s.MarketID, c.Who.MarketID)
	if s.MarketID == "" {
		problems.Add(problem.Invalid("market", "can't be blank without a source_order"))
	}
	if s.CustomerID == "" {
		problems.Add(problem.Invalid("customer", "can't be blank without a source_order"))
	}
	problems.Add(customers.CheckState(c, s.Destination, s.MarketID, "shipping_address"))
	if err := problems.Err(); err != nil {
		return err
	}
	list := catalogue.PriceListOf(c, s.MarketID)
	s.CurrencyCode, s.TaxIncluded = list.CurrencyCode, list.TaxIncluded
	if err := checkTerms(c, s, edit); err != nil {
		return err
	}
	return openOnRequest(c, s, nil)
}

func createToWholeOrder(c *change.Change, s *resources.Subscription, source *resources.Order, edit change.Edit) error {
	if err := checkSource(s, source); err != nil {
		return err
	}
	c.Touch(source)
	takeFromOrder(s, source)
	if method := unit.Get[*resources.PaymentMethod](c, s.PaymentMethodID); method != nil && method.StaffOnly && c.Who.IsShopper() {
		if edit.Gives("payment_method_id") {
			return catalogue.ForStaffOnly()
		}
		s.PaymentMethodID = "" // Staff gave it for that order alone.
	}
	recurring, err := recurringItems(c, s, source)
	if err != nil {
		return err
	}
	if err := checkTerms(c, s, edit); err != nil {
		return err
	}
	if err := openOnRequest(c, s, recurring); err != nil {
		return err
	}
	if s.ActivateBySourceOrder && (!c.Who.IsShopper() || catalogue.ModelOf(c, s).AutoActivate) {
		if err := start(c, s); err != nil {
			return err
		}
	}
	if s.WalletEntryID == "" && s.PaymentMethodID == source.PaymentMethodID {
		orders.PassCardOn(source, s)
	}
	lifecycle.Follow(c, orders.SaveCard(c, source))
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

// recurringItems returns an item for each line of an order that has no plans in it.
func recurringItems(c *change.Change, s *resources.Subscription, source *resources.Order) (recurring []*resources.SubscriptionItem, err error) {
	for _, line := range orders.Lines(c, source) {
		sku := unit.Get[*resources.SKU](c, line.SKUID)
		if line.Terms != nil || c.Who.IsShopper() && sku != nil && catalogue.HasPlans(c, sku.ID, s.MarketID, s.Frequency) {
			return nil, problem.Invalid("source_order", "has %s on a plan; send the order _create_subscriptions instead", line.SKUCode)
		}
		recurring = append(recurring, line.Recurring())
	}
	if c.Who.IsShopper() {
		return recurring, priceForShopper(c, s, recurring)
	}
	return recurring, nil
}

// priceForShopper gives a shopper today's prices, so that a sale or a free replacement cannot be made
// to recur.
func priceForShopper(c *change.Change, s *resources.Subscription, recurring []*resources.SubscriptionItem) error {
	for _, item := range recurring {
		price := catalogue.PriceOf(c, item.SKUID, s.MarketID)
		if price == nil {
			return problem.Invalid("source_order", "has %q, which is not on sale in this market", item.SKUCode)
		}
		item.Unit, item.FixedPrice = price.Amount, false
	}
	return nil
}
