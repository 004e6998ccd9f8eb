package renewals

import (
	"errors"
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
)

// draftOrder works out the order of some cycles from the subscriptions' own
// copies of their terms. The error is why it cannot be filled.
func draftOrder(c *change.Change, cycles []*cycle, inSupply supply) (orders.Draft, error) {
	d, err := priceOrder(c, cycles)
	if err != nil {
		return d, err
	}
	if !payments.CanPay(c, cycles[0].s, d.Order) {
		return d, errors.New("the subscription has no way to be paid")
	}
	return d, inSupply(c, d.Lines)
}

// priceOrder gives the order its lines, its shipping method and its amounts.
func priceOrder(c *change.Change, cycles []*cycle) (orders.Draft, error) {
	return priceLines(c, cycles, func(cy *cycle) []*resources.LineItem { return cy.withUsers(c, cy.lines()) })
}

func priceLines(c *change.Change, cycles []*cycle, linesOf func(*cycle) []*resources.LineItem) (orders.Draft, error) {
	first := cycles[0]
	d := orders.Draft{Order: first.s.TargetOrder()}
	first.run.Ruling.Shape(d.Order)
	var members []*resources.Subscription
	for _, cy := range cycles {
		if len(cy.items) == 0 {
			return d, errors.New("the subscription has no items")
		}
		members = append(members, cy.s)
		d.Lines = append(d.Lines, linesOf(cy)...)
	}
	d.Order.PlatformFee = resources.PlatformFeeOf(members)
	var reductions []pricing.Reduction
	for _, s := range members {
		reductions = append(reductions, ledger.Reductions(c, s, d.Lines)...)
	}
	if err := orders.PriceWith(c, d.Order, d.Lines, reductions); err != nil {
		return d, err
	}
	return d, orders.ChooseShipping(c, d, catalogue.ModelOf(c, first.s), first.run.Ruling.ChoosesShipping())
}

// lines returns a line for each item, or else those that the hook has ruled. One that it has added buys the cycle's time, for no item.
func (cy *cycle) lines() (lines []*resources.LineItem) {
	add := func(line *resources.LineItem, item *resources.SubscriptionItem) {
		line.Quantity -= min(cy.later[line.MeterID], line.Quantity)
		line.Entry = cy.s.NewEntry(item, cy.run.Span())
		lines = append(lines, line)
	}
	if cy.run.Ruling == nil || cy.run.Ruling.Lines == nil {
		for _, item := range cy.items {
			add(item.LineItem(), item)
		}
		return lines
	}
	for _, ruled := range cy.run.Ruling.Lines {
		if i := slices.IndexFunc(cy.items, func(item *resources.SubscriptionItem) bool { return item.ID == ruled.ItemID }); i >= 0 {
			add(ruled.LineItem(cy.s, cy.items[i]), cy.items[i])
		} else {
			add(ruled.LineItem(cy.s, nil), &resources.SubscriptionItem{})
		}
	}
	return lines
}
