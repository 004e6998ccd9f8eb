package processing

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// Settle applies a gateway's answer to its order and to that one's subscriptions, in the
// name of whoever asked for the payment. Then it takes the triggers that waited for it.
func Settle(c *change.Change, answer payments.Answer) {
	o := unit.Get[*resources.Order](c, answer.Attempt.OrderID)
	if o == nil {
		return
	}
	defer func(actor string) { c.Actor = actor }(c.Actor)
	c.Actor = answer.Attempt.Actor
	lifecycle.Follow(c, orders.TakeAnswer(c, o, answer))
	takeWaitingSteps(c, o)
}

// takeWaitingSteps is takeSteps once money has moved, when a trigger that is refused undoes nothing. The order keeps why, and the next is taken.
func takeWaitingSteps(c *change.Change, o *resources.Order) {
	for err := takeSteps(c, o); err != nil; err = takeSteps(c, o) {
		o.Refusal = err.Error()
	}
}

// CheckWaitingSteps says why a trigger of an order's edit would be refused after the gateway has said
// yes, so that it can be refused before the charge. It saves the edit in a trial, and answers each call itself.
func CheckWaitingSteps(trial *change.Change, edit change.Edit) error {
	o, err := change.Save(trial, edit, SaveOrder)
	for err == nil {
		attempt := payments.AttemptOf(trial, o)
		if attempt == nil {
			break
		}
		yes := payments.Answer{Attempt: attempt, Verdict: resources.Verdict{Outcome: resources.Succeeded}}
		lifecycle.Follow(trial, orders.TakeAnswer(trial, o, yes))
		err = takeSteps(trial, o)
	}
	return trial.Result(err)
}
