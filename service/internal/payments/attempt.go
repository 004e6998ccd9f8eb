package payments

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Answer is the news that an attempt has a definite verdict. The attempt stays open until that is settled.
type Answer struct {
	Attempt *resources.PaymentAttempt
	Verdict resources.Verdict
}

// OpenAttempt stores the question that an order's gateway is to be asked. It locks the order until it is closed.
func OpenAttempt(c *change.Change, o *resources.Order, op resources.Operation) *resources.PaymentAttempt {
	return openAs(c, o, op, o.NextKey(op))
}

// OpenRefund is OpenAttempt for a part of an order's money.
func OpenRefund(c *change.Change, o *resources.Order, wanted resources.WantedRefund) {
	earlier := schema.IDsOf(c.Find(resources.Refunds, "order_id", o.ID))
	attempt := openAs(c, o, resources.Refunding, o.RefundKey(wanted.Amount, earlier))
	attempt.Amount, attempt.Reason = wanted.Amount, wanted.Reason
}

// openAs takes "" for a fresh key.
func openAs(c *change.Change, o *resources.Order, op resources.Operation, key string) *resources.PaymentAttempt {
	attempt := resources.NewPaymentAttempt(o, op, c.Actor)
	attempt.ID = key
	c.Insert(attempt)
	o.AttemptID, o.Refusal = attempt.ID, ""
	c.Paying = o
	return attempt
}

// EnsureStem gives an order that an earlier release made the stem of its further keys. They sort after its transactions so far.
func EnsureStem(c *change.Change, o *resources.Order) {
	if o.KeyStem != "" {
		return
	}
	newest := o.ID
	for _, recorded := range resources.Ledgers {
		newest = slices.Max(append(schema.IDsOf(c.Find(recorded.Kind, "order_id", o.ID)), newest))
	}
	o.KeyStem = schema.DeriveID(newest, 0, c.Shop.OrganizationID, o.ID)
}

// FollowUp opens the attempt that has to come after one that has been answered, for whoever asked for that one.
func FollowUp(c *change.Change, o *resources.Order, op resources.Operation, last *resources.PaymentAttempt) *resources.PaymentAttempt {
	next := OpenAttempt(c, o, op)
	next.Renewal, next.ByHand, next.Again = last.Renewal, last.ByHand, last.Again
	return next
}

// CloseAttempt unlocks an order. It deletes the attempt, so of two that report one payment only the first finds it.
func CloseAttempt(c *change.Change, o *resources.Order, a *resources.PaymentAttempt) {
	c.Delete(a)
	o.AttemptID = ""
	if !o.HoldsErasure {
		return
	}
	o.HoldsErasure = false
	if customer := unit.Get[*resources.Customer](c, o.CustomerID); customer != nil && !customer.DueAt.IsZero() {
		customer.DueAt = resources.AtOnce
		c.Wake()
	}
}

// AttemptOf returns an order's open attempt, or nil.
func AttemptOf(c *change.Change, o *resources.Order) *resources.PaymentAttempt {
	return unit.Get[*resources.PaymentAttempt](c, o.AttemptID)
}

// OrdersOf reads the orders of some attempts, in one query.
func OrdersOf(c *change.Change, attempts []*resources.PaymentAttempt) []*resources.Order {
	ids := make([]string, len(attempts))
	for i, a := range attempts {
		ids[i] = a.OrderID
	}
	return unit.All[*resources.Order](c, "id", ids...)
}

// Withdraw takes back an authorization that no call has carried to the gateway, and reports whether it could.
func Withdraw(c *change.Change, o *resources.Order) bool {
	a := AttemptOf(c, o)
	if a == nil || a.Operation != resources.Authorizing || a.Sent > 0 {
		return false
	}
	CloseAttempt(c, o, a)
	o.Refused(a.Operation, "")
	return true
}

// JoinAttempt lets a request with triggers wait for the order's open attempt, if it has one.
func JoinAttempt(c *change.Change, o *resources.Order) {
	if !o.Paying() {
		return
	}
	a := AttemptOf(c, o)
	if a == nil {
		c.Touch(o) // It was settled after the order was read, so this conflicts, and starts again.
		return
	}
	if slices.Contains(o.Waiting, resources.AskCancel) && Withdraw(c, o) {
		return
	}
	idle := a.ActionID == "" && !a.Leased(c.RealTime())
	if idle && a.Operation == resources.Tokenizing && a.Calls > 0 {
		CloseAttempt(c, o, a) // It moves no money, so it can stand back and start again afterwards.
		o.SaveToWallet = true
		return
	}
	c.Paying = o
	if idle {
		a.DueAt = resources.AtOnce
	}
}

// SaveAttempt lets the merchant ask again now, or give by hand the answer that the gateway's own records show.
func SaveAttempt(c *change.Change, a *resources.PaymentAttempt) (*Answer, error) {
	switch {
	case a.AskOutcome == "":
		if a.AskNow {
			askNow(c, a)
		}
		return nil, nil
	case a.Leased(c.RealTime()):
		return nil, problem.Invalid("_settle_as", "the gateway is being asked right now; try again in half a minute")
	case a.AskOutcome == resources.Succeeded && (a.AskToken == "" || a.Operation == resources.Tokenizing):
		return nil, problem.Invalid("_token", "a success needs the gateway's id of the transaction, and a token call can only be settled as declined")
	}
	totals, err := totalsByHand(c, a)
	if err != nil {
		return nil, err
	}
	a.Actor = c.Actor
	noteMended(c, a)
	return &Answer{a, resources.Verdict{Outcome: a.AskOutcome, Token: a.AskToken, Totals: totals, Message: cmp.Or(a.Message, "no answer") + "; settled by hand"}}, nil
}

// totalsByHand is nil unless the attempt's gateway sets the total, as Rondo's own would then be a guess.
func totalsByHand(c *change.Change, a *resources.PaymentAttempt) (*resources.Totals, error) {
	const field = "_amount_cents"
	o := unit.Get[*resources.Order](c, a.OrderID)
	needed := a.AskOutcome == resources.Succeeded && a.TakesTotalFrom(unit.Get[*resources.ExternalGateway](c, a.GatewayID), o)
	switch {
	case !needed && cmp.Or(a.AskAmount, a.AskTax, a.AskShipping) != nil:
		return nil, problem.Invalid(field, "goes only with a successful authorization at a gateway with sets_total")
	case !needed:
		return nil, nil
	case a.AskAmount == nil:
		return nil, problem.Invalid(field, "is needed, as the gateway sets the total; give what it has charged")
	}
	totals := &resources.Totals{Amount: *a.AskAmount, Tax: a.AskTax, Shipping: a.AskShipping}
	if err := totals.Check(o); err != nil {
		return nil, problem.Invalid(field, "%v", err)
	}
	return totals, nil
}

func askNow(c *change.Change, a *resources.PaymentAttempt) {
	a.DueAt = resources.AtOnce
	c.Wake()
	if gateway := Gateway(c, a.GatewayID); gateway != nil {
		gateway.Brake().HeldUntil = time.Time{}
	}
}
