package orders

import (
	"rondo/resources"
	"rondo/service/internal/change"
)

// Refund gives back the whole of a paid order's money, unless that has been done.
// It undoes nothing else: the stock and the discounts come back only with Cancel.
func Refund(c *change.Change, o *resources.Order) error {
	needed, err := o.NeedsRefund()
	if !needed {
		return err
	}
	return moveOnRequest(c, o, resources.Refunding, resources.AskRefund)
}
