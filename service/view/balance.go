package view

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// heldBalances gives what an authorization still holds. Rondo captures or voids all of that, or none.
func (d describer) heldBalances(authorizations []schema.Record) error {
	var failure error
	err := withOrders(d, authorizations, func(a *resources.Authorization, o *resources.Order) {
		holds := a.Succeeded && o.PaymentStatus == resources.Authorized && !o.HoldLapsed
		if holds && o.LostHolds > 0 {
			later, err := d.Count(store.Query{Kind: resources.Authorizations, Where: store.And{
				store.Eq("order_id", o.ID), store.Eq("succeeded", true), store.Compare{Field: "created_at", Op: store.Greater, Value: a.CreatedAt},
			}})
			holds, failure = later == 0, cmp.Or(failure, err)
		}
		held := schema.Amount{Currency: a.CurrencyCode}
		if holds {
			held.Cents = a.Amount
		}
		for _, name := range []string{"capture_amount_cents", "capture_balance_cents", "void_balance_cents"} {
			d.Note(a, name, held)
		}
	})
	return cmp.Or(err, failure)
}

// refundBalances gives what _refund without an amount would give back of a capture.
func (d describer) refundBalances(captures []schema.Record) error {
	return withOrders(d, captures, func(c *resources.Capture, o *resources.Order) {
		left := schema.Amount{Currency: c.CurrencyCode}
		if c.Succeeded && o.HoldsCapture() {
			left.Cents = o.Refundable()
		}
		d.Note(c, "refund_amount_cents", left)
		d.Note(c, "refund_balance_cents", left)
	})
}
