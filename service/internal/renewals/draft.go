package renewals

import (
	"errors"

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
	first := cycles[0].s
	d := orders.Draft{Order: first.TargetOrder()}
	var members []*resources.Subscription
	for _, cy := range cycles {
		if len(cy.items) == 0 {
			return d, errors.New("the subscription has no items")
		}
		members = append(members, cy.s)
		for _, item := range cy.items {
			line := item.LineItem()
			line.Entry = cy.s.NewEntry(item, cy.run.Span())
			d.Lines = append(d.Lines, line)
		}
	}
	d.Order.PlatformFee = resources.PlatformFeeOf(members)
	var reductions []pricing.Reduction
	for _, s := range members {
		reductions = append(reductions, ledger.Reductions(c, s, d.Lines)...)
	}
	if err := orders.PriceWith(c, d.Order, d.Lines, reductions); err != nil {
		return d, err
	}
	if err := orders.ChooseShipping(c, d, catalogue.ModelOf(c, first)); err != nil {
		return d, err
	}
	if !payments.CanPay(c, first, d.Order) {
		return d, errors.New("the subscription has no way to be paid")
	}
	return d, inSupply(c, d.Lines)
}
