package payments

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
)

// RecordTransaction stores how an operation on an order's money ended. Its id is the
// attempt's, so that the primary key holds an attempt to one. Offline there is none.
func RecordTransaction(c *change.Change, o *resources.Order, op resources.Operation, attemptID string, v resources.Verdict) {
	transaction := resources.Ledgers[op].Record(o, v)
	transaction.Head().ID = attemptID
	c.Insert(transaction)
	if o.GatewayID == "" {
		transaction.Result().Token = transaction.Head().ID
	}
	if v.Outcome == resources.Succeeded {
		c.Emit(transaction, "succeeded")
	} else {
		c.Emit(transaction, "failed").Because(v.Explain())
	}
}

// lastSuccess returns an order's successful transaction of a kind, or nil.
func lastSuccess(c *change.Change, kind *schema.Kind, orderID string) (found resources.Movement) {
	for _, transaction := range schema.Typed[resources.Movement](c.Find(kind, "order_id", orderID)) {
		if transaction.Result().Succeeded {
			found = transaction
		}
	}
	return found
}
