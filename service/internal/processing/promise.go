package processing

import (
	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/outlook"
	"rondo/service/unit"
)

// breaksPromise reports whether a session of the hosted checkout would lead to other amounts than its customer has agreed to.
// A subscription that no longer waits only gets the card.
func breaksPromise(c *change.Change, s *resources.PaymentSession) bool {
	// Read before the trial, so that a change in between makes the commit conflict.
	waiting := unit.Get[*resources.Subscription](c, s.SubscriptionID)
	if s.Promise == "" || s.OrderID == "" && (waiting == nil || !waiting.AwaitsCheckout()) {
		return false
	}
	trial := c.Shop.Trial(c.Context(), access.System)
	method := unit.Get[*resources.PaymentMethod](trial, s.PaymentMethodID)
	var now outlook.Outlook
	var err error
	if o := unit.Get[*resources.Order](trial, s.OrderID); o != nil {
		now, err = outlook.OfOrder(trial, o, method)
	} else if own := unit.Get[*resources.Subscription](trial, s.SubscriptionID); own != nil {
		now, err = outlook.OfSubscription(trial, own, method)
	}
	c.Fail(trial.Result(nil))
	return err != nil || now.Promise != s.Promise
}
