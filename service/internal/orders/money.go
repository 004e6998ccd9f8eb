package orders

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

var offlineSuccess = resources.Verdict{Outcome: resources.Succeeded}

// move asks for a capture or a void. Offline it succeeds at once. Otherwise the order waits for its gateway.
func move(c *change.Change, o *resources.Order, op resources.Operation) {
	if o.GatewayID == "" {
		moved(c, o, op, "", offlineSuccess)
	} else {
		payments.OpenAttempt(c, o, op)
	}
}

// moveOnRequest is move for money that was authorized some time ago.
func moveOnRequest(c *change.Change, o *resources.Order, op resources.Operation, trigger string) error {
	if err := checkGateway(c, o, trigger); err != nil {
		return err
	}
	move(c, o, op)
	return nil
}

func checkGateway(c *change.Change, o *resources.Order, trigger string) error {
	if o.GatewayID != "" && payments.Gateway(c, o.GatewayID) == nil {
		return problem.Invalid(trigger, "the gateway that order %s was paid through has been deleted", o.Number)
	}
	return nil
}

// moved records an operation that succeeded, and gives the order its payment status.
func moved(c *change.Change, o *resources.Order, op resources.Operation, attemptID string, v resources.Verdict) {
	payments.RecordTransaction(c, o, op, attemptID, v)
	o.PaymentStatus = resources.Ledgers[op].Status
	c.Emit(o, resources.Ledgers[op].Verb)
	c.EmailFulfillment(o)
}
