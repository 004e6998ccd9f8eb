package audit

import (
	"slices"

	"rondo/resources"
	"rondo/service/unit"
)

// ruled checks that a run's order has the lines that its hook asked for, unless it was left for the merchant to edit.
func (in *inspection) ruled(run *resources.Run, o *resources.Order) {
	in.require(!run.Skipped() || o == nil, run, "was skipped by its hook, but has an order")
	if o == nil || run.Ruling == nil || run.Ruling.Lines == nil || run.Ruling.Left {
		return
	}
	own := slices.DeleteFunc(unit.All[*resources.LineItem](in, "order_id", o.ID), func(l *resources.LineItem) bool { return l.SubscriptionID != run.SubscriptionID || l.UsersOf != "" })
	follows := slices.EqualFunc(own, run.Ruling.Lines, func(line *resources.LineItem, ruled resources.RuledLine) bool {
		priced := ruled.Unit == nil || *ruled.Unit == line.Unit || o.TotalFromGateway
		return priced && (ruled.Quantity == nil || *ruled.Quantity == line.Quantity) && line.Entry != nil && line.Entry.ItemID == ruled.ItemID
	})
	in.require(follows, run, "has an order whose lines are not those of its hook's answer")
}

// booked checks that the lines and the parts of an order add up to the total that its gateway has set.
func (in *inspection) booked(o *resources.Order) {
	if !o.TotalFromGateway {
		return
	}
	var ofLines int64
	for _, line := range unit.All[*resources.LineItem](in, "order_id", o.ID) {
		ofLines += line.Total + line.Discount - line.Credit
	}
	parts := ofLines + o.Shipping + o.PaymentFee + o.CarriedIn
	if !o.TaxIncluded {
		parts += o.Tax
	}
	in.require(parts == o.TotalWithTaxes && ofLines >= 0, o, "totals %d by its gateway, but its lines, shipping and tax add up to %d", o.TotalWithTaxes, parts)
}
