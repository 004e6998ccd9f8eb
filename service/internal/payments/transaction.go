package payments

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// RecordTransaction stores how an operation on an order's money ended. Its id is the
// attempt's, so that the primary key holds an attempt to one. Offline there is none.
func RecordTransaction(c *change.Change, o *resources.Order, op resources.Operation, attemptID string, v resources.Verdict) resources.Movement {
	transaction := resources.Ledgers[op].Record(o, v)
	transaction.Head().ID = attemptID
	if attemptID == "" {
		transaction.Head().ID = o.NextKey(op)
	}
	c.Insert(transaction)
	if o.GatewayID == "" {
		transaction.Result().Token = transaction.Head().ID
	}
	if v.Outcome == resources.Succeeded {
		c.Emit(transaction, "succeeded")
	} else {
		c.Emit(transaction, "failed").Because(v.Explain())
	}
	return transaction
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

// RecordRefund is RecordTransaction for a part of an order's money.
func RecordRefund(c *change.Change, o *resources.Order, attemptID string, wanted resources.WantedRefund, v resources.Verdict) *resources.Refund {
	refund, _ := RecordTransaction(c, o, resources.Refunding, attemptID, v).(*resources.Refund) // That is the operation's type.
	refund.Amount, refund.Reason = wanted.Amount, wanted.Reason
	return refund
}

// OrderAuthorizedAs returns the order that a gateway's id of an authorization is of, or nil. current is false if the order has had another since.
func OrderAuthorizedAs(c *change.Change, gatewayID, token string) (o *resources.Order, current bool) {
	for _, a := range unit.All[*resources.Authorization](c, "token", token) {
		if o := unit.Get[*resources.Order](c, a.OrderID); a.Succeeded && o != nil && o.GatewayID == gatewayID {
			return o, lastSuccess(c, resources.Authorizations, o.ID).Result().Token == token && !o.HoldLapsed
		}
	}
	return nil, false
}
