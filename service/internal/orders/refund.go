package orders

import (
	"rondo/resources"
	"rondo/service/internal/change"
)

// Refund gives back the whole of a paid order's money, unless that has been done. Its subscriptions
// lose what it bought. The stock and the discounts come back only with Cancel.
func Refund(c *change.Change, o *resources.Order) (News, error) {
	needed, err := o.NeedsRefund()
	if !needed {
		return nil, err
	}
	if err := moveOnRequest(c, o, resources.Refunding, resources.AskRefund); err != nil || o.Paying() {
		return nil, err
	}
	return Refunded{o}, nil
}
