package orders

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveDispute takes a dispute from an admin. Only a gateway can say that it is for more than the order, as it is after an exchange rate has moved.
func SaveDispute(c *change.Change, d *resources.Dispute) (News, error) {
	if o := unit.Get[*resources.Order](c, d.OrderID); o != nil && c.Changed(d, "amount_cents") && d.Amount > o.TotalWithTaxes {
		return nil, problem.Invalid("amount_cents", "is more than the order's %s", money.Format(o.TotalWithTaxes, o.CurrencyCode))
	}
	return followDispute(c, d)
}

// followDispute has an order follow a new dispute, or a new status of one.
func followDispute(c *change.Change, d *resources.Dispute) (News, error) {
	o := unit.Get[*resources.Order](c, d.OrderID)
	if o == nil {
		return nil, change.NotFound(resources.Orders, d.OrderID).At("order")
	}
	c.Touch(o)
	isNew := c.Before(d, "id") == nil
	if isNew {
		if !WasCharged(o) || o.PaymentStatus == resources.Free || o.PaymentStatus == resources.Voided {
			return nil, problem.Invalid("order", "has no payment to dispute; it is %s", o.PaymentStatus)
		}
		d.CurrencyCode, d.Amount = o.CurrencyCode, cmp.Or(d.Amount, o.TotalWithTaxes)
	}
	announce(c, o, d, isNew)
	was, wasDisputed := o.Undone(), o.Disputed
	o.Disputed = slices.ContainsFunc(unit.All[*resources.Dispute](c, "order_id", o.ID), (*resources.Dispute).Reverses)
	switch {
	case o.Disputed == wasDisputed:
		return nil, nil
	case o.Disputed:
		o.DisputeMark = c.Shop.DB.NewID()
		return Disputed{o, was}, nil
	}
	return Restated{o, was}, nil
}

// HearOfDispute follows a gateway's word on a dispute. One that the merchant has entered without the gateway's id is taken for the same,
// unless it was decided before this one was open.
func HearOfDispute(c *change.Change, o *resources.Order, heard payment.Dispute, at time.Time) (News, error) {
	all := unit.All[*resources.Dispute](c, "order_id", o.ID)
	i := slices.IndexFunc(all, func(d *resources.Dispute) bool { return d.Token == heard.Token })
	if i < 0 {
		i = slices.IndexFunc(all, func(d *resources.Dispute) bool {
			decidedEarlier := d.Status.Closed() && !heard.Status.Closed() && at.After(d.UpdatedAt)
			return d.Token == "" && !decidedEarlier
		})
	}
	if i >= 0 {
		all[i].Token = heard.Token
		all[i].Hear(heard.Status, at)
		return followDispute(c, all[i])
	}
	d := &resources.Dispute{OrderID: o.ID, Token: heard.Token, Reason: heard.Reason, Status: heard.Status, Amount: heard.Amount, HeardAt: at}
	c.Insert(d)
	return followDispute(c, d)
}

var disputeNews = map[resources.DisputeStatus]struct{ verb, headline, text string }{
	resources.DisputeInquiry: {"update", "A bank asks about order %s", "No money has been taken yet. Answer at your gateway, so that this does not become a dispute."},
	resources.DisputeOpen:    {"update", "Order %s is disputed", "The order no longer counts as paid, and its subscriptions are stopped. Answer at your gateway before its deadline."},
	resources.DisputeWon:     {"win", "The dispute of order %s has ended in your favour", "The order counts as paid. A subscription that was stopped for it waits for you to resume it."},
	resources.DisputeLost:    {"lose", "The dispute of order %s is lost", "The order no longer counts as paid, and its subscriptions are stopped."},
}

func announce(c *change.Change, o *resources.Order, d *resources.Dispute, isNew bool) {
	if !c.Changed(d, "status") {
		return
	}
	news := disputeNews[d.Status]
	if isNew {
		c.Emit(d, "create").Because("of order " + o.Number)
	}
	if !isNew || d.Status.Closed() {
		c.Emit(d, news.verb).Because("of order " + o.Number)
	}
	claim := fmt.Sprintf("%s has questioned %s (%s). ", o.CustomerEmail, money.Format(d.Amount, d.CurrencyCode), cmp.Or(d.Reason, "no reason given"))
	c.Alert(fmt.Sprintf(news.headline, o.Number), claim+news.text, o.ID)
}
