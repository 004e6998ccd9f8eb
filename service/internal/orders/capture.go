package orders

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

// Approve accepts a placed order. A refusal blames the trigger.
func Approve(c *change.Change, o *resources.Order, trigger string) error {
	approved, err := o.Approve(trigger, c.Now)
	if approved {
		c.Emit(o, "approve")
	}
	return err
}

// Capture takes the money of an approved order, unless that has been done.
func Capture(c *change.Change, o *resources.Order, trigger string) error {
	needed, err := o.NeedsCapture(trigger)
	if !needed {
		return err
	}
	if o.HoldLapsed && payments.Gateway(c, o.GatewayID) != nil {
		authorizeAgain(c, o, &resources.PaymentAttempt{})
		return nil
	}
	return moveOnRequest(c, o, resources.Capturing, trigger)
}
