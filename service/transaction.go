package service

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// move asks for one operation on an order's money. Offline it succeeds at once.
// Otherwise this is the claim: it stores an attempt, which locks the order until it is settled.
func (c *change) move(o *resources.Order, op resources.Operation) {
	if o.GatewayID == "" || c.rehearsal {
		c.succeed(o, op, "", resources.Verdict{Outcome: resources.Succeeded})
		return
	}
	attempt := resources.NewPaymentAttempt(o, op, c.actor)
	c.Insert(attempt)
	o.AttemptID, o.Refusal = attempt.ID, ""
	c.paying = o
}

// moveHeld is move for money that was authorized some time ago.
func (c *change) moveHeld(o *resources.Order, op resources.Operation, trigger string) error {
	if o.GatewayID != "" && c.gateway(o.GatewayID) == nil {
		return problem.Invalid(trigger, "the gateway that order %s was paid through has been deleted", o.Number)
	}
	c.move(o, op)
	return nil
}

// settle applies a definite verdict, and takes the triggers that waited for it.
// It deletes the attempt, so of two that report one payment only the first finds it.
func (c *change) settle(a *resources.PaymentAttempt, v resources.Verdict) {
	o := unit.Get[*resources.Order](c, a.OrderID)
	if o == nil {
		return
	}
	defer func(actor string) { c.actor = actor }(c.actor)
	c.actor = a.Actor
	c.conclude(o, a, v)
	for err := c.takeSteps(o); err != nil; err = c.takeSteps(o) {
		o.Refusal = err.Error()
	}
}

func (c *change) conclude(o *resources.Order, a *resources.PaymentAttempt, v resources.Verdict) {
	c.Delete(a)
	o.AttemptID, v.ActionID = "", a.ActionID
	if v.Outcome != resources.Succeeded {
		c.decline(o, a, v)
		return
	}
	if a.Operation == resources.Authorizing && !a.Renewal {
		c.passCardOn(o, c.subscriptionsOwing(o)...) // Whoever pays a past-due order gives its subscription that card.
	}
	c.succeed(o, a.Operation, a.ID, v)
}

func (c *change) succeed(o *resources.Order, op resources.Operation, id string, v resources.Verdict) {
	if op == resources.Tokenizing {
		c.keepCard(o, v.Card)
		return
	}
	if op == resources.Authorizing {
		o.Place(c.Now)
		c.emit(o, "place")
	}
	ledger := resources.Ledgers[op]
	c.emit(c.record(o, ledger, id, v), "succeeded")
	o.PaymentStatus = ledger.Status
	c.emit(o, ledger.Verb)
	if op != resources.Authorizing {
		return
	}
	if v.Card != nil {
		if source := c.cardSourceOf(o); source != nil && source.Card().Token == "" {
			source.UseCard(*v.Card)
		}
	}
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	if method != nil && method.AutoCapture && !slices.Contains(o.Waiting, resources.AskCancel) {
		c.move(o, resources.Capturing)
	}
	c.completeRuns(o)
	c.completeChange(o)
}

func (c *change) decline(o *resources.Order, a *resources.PaymentAttempt, v resources.Verdict) {
	o.Refused(a.Operation, v.Explain())
	if a.Operation == resources.Tokenizing {
		for _, s := range unit.All[*resources.Subscription](c, "id", o.CardFor...) {
			c.emitUpdate(s, nil).Because("the card of order " + o.Number + " could not be saved: " + v.Explain())
		}
		return
	}
	c.emit(c.record(o, resources.Ledgers[a.Operation], a.ID, v), "failed").Because(v.Explain())
	if a.Renewal && !o.Extra {
		c.renewalDeclined(o, v)
	} else if a.Operation == resources.Authorizing {
		c.unplace(o)
	}
}

// record stores a transaction under its attempt's id, so that the primary key holds an attempt to one.
func (c *change) record(o *resources.Order, ledger resources.Ledger, id string, v resources.Verdict) resources.Movement {
	movement := ledger.Record(o, v)
	movement.Head().ID = id
	c.Insert(movement)
	if o.GatewayID == "" {
		movement.Result().Token = movement.Head().ID
	}
	return movement
}

// unplace undoes the claim of an order that was not authorized. A past-due one keeps its stock for the retries.
func (c *change) unplace(o *resources.Order) {
	if o.Change != nil {
		c.giveUp(o)
		return
	}
	if o.OpenRuns == nil {
		c.holdDiscounts(o, false)
		c.returnStock(c.linesOf(o))
		c.restoreAddresses(o)
		return
	}
	for _, s := range c.subscriptionsOwing(o) {
		c.Touch(s) // It may be being cancelled.
	}
	c.keepOwing(o, isPastDue)
}

// withdraw takes back an authorization that no call has carried to the gateway, and reports whether it could.
func (c *change) withdraw(o *resources.Order) bool {
	a := unit.Get[*resources.PaymentAttempt](c, o.AttemptID)
	if a == nil || a.Operation != resources.Authorizing || a.Sent > 0 {
		return false
	}
	c.Delete(a)
	o.AttemptID = ""
	o.Refused(a.Operation, "")
	return true
}

// joinAttempt lets a request with triggers wait for the order's open attempt, if it has one.
func (c *change) joinAttempt(o *resources.Order) {
	a := unit.Get[*resources.PaymentAttempt](c, o.AttemptID)
	switch {
	case !o.Paying():
	case a == nil:
		c.Touch(o) // It was settled after the order was read, so this conflicts, and starts again.
	case slices.Contains(o.Waiting, resources.AskCancel) && c.withdraw(o):
	case a.Operation == resources.Tokenizing && a.Calls > 0 && a.ActionID == "" && !a.Leased(c.service.db.RealTime()):
		c.Delete(a) // It moves no money, so it can stand back and start again afterwards.
		o.AttemptID, o.SaveToWallet = "", true
	case c.rehearsal:
		c.conclude(o, a, resources.Verdict{Outcome: resources.Succeeded})
	default:
		c.paying = o
		if a.ActionID == "" && !a.Leased(c.service.db.RealTime()) {
			a.DueAt = resources.AtOnce
		}
	}
}

// savePaymentAttempt lets the merchant ask again now, or settle by hand what the gateway's own records show.
func (c *change) savePaymentAttempt(a *resources.PaymentAttempt) error {
	switch {
	case a.AskOutcome == "" && a.AskNow:
		a.DueAt, c.wake = resources.AtOnce, true
		if gateway := c.gateway(a.GatewayID); gateway != nil {
			gateway.Brake().HeldUntil = time.Time{}
		}
	case a.AskOutcome == "":
	case a.Leased(c.service.db.RealTime()):
		return problem.Invalid("_settle_as", "the gateway is being asked right now; try again in half a minute")
	case a.AskOutcome == resources.Succeeded && (a.AskToken == "" || a.Operation == resources.Tokenizing):
		return problem.Invalid("_token", "a success needs the gateway's id of the transaction, and a token call can only be settled as declined")
	default:
		a.Actor = c.actor
		c.settle(a, resources.Verdict{Outcome: a.AskOutcome, Token: a.AskToken, Message: cmp.Or(a.Message, "no answer") + "; settled by hand"})
	}
	return nil
}
