package orders

import (
	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// Cancel is the merchant's _cancel. It voids an authorization first, so it has to be called again once a gateway has answered that.
func Cancel(c *change.Change, o *resources.Order) (News, error) {
	if err := o.CheckCancellable(); err != nil || o.Status == resources.OrderCancelled {
		return nil, err
	}
	if o.PaymentStatus == resources.Authorized && o.HoldLapsed {
		o.PaymentStatus = resources.Voided
		c.Emit(o, "void")
	} else if o.PaymentStatus == resources.Authorized {
		if err := moveOnRequest(c, o, resources.Voiding, resources.AskCancel); err != nil || o.Paying() {
			return nil, err
		}
	}
	news := GiveUp(c, o)
	news.OnRequest = true
	return news, nil
}

// GiveUp cancels an order that holds no money, and gives back its stock and its discounts.
func GiveUp(c *change.Change, o *resources.Order) Cancelled {
	catalogue.ReturnStock(c, Lines(c, o)...)
	releaseDiscounts(c, o)
	news := Cancelled{Order: o, WasReversed: o.Reversed()}
	o.Status, o.CancelledAt = resources.OrderCancelled, c.Now
	c.Emit(o, "cancel")
	return news
}
