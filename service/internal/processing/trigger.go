// Package processing takes an order through its steps: the triggers that a request
// has sent, and the calls to a gateway that come between them. After each step it
// passes the order's news to its subscriptions, in the same commit.
package processing

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// SaveOrder applies an edit to an order, and does what its triggers ask.
// What comes after a call to a gateway waits on the order for its answer.
func SaveOrder(c *change.Change, o *resources.Order, edit change.Edit) error {
	triggers := triggersOf(edit)
	if err := orders.Save(c, o, edit); err != nil || len(triggers) == 0 {
		return err
	}
	if slices.Contains(triggers, resources.AskCancel) {
		o.Drop(resources.AskPlace, resources.AskApprove, resources.AskApproveAndCapture, resources.AskCapture, resources.AskCreateSubscriptions)
	}
	if slices.Contains(triggers, resources.AskPlace) && !slices.Contains(triggers, resources.AskCancel) && orders.SubscribesWhenPlaced(c, o) {
		triggers = append(triggers, resources.AskCreateSubscriptions)
	}
	if slices.Contains(triggers, resources.AskPlace) {
		if err := lifecycle.PermitPlacing(c, o); err != nil {
			return err
		}
	}
	if slices.Contains(triggers, resources.AskRefund) {
		if err := cmp.Or(checkRefundIsMeant(edit), orders.WantRefund(o, o.Ask.RefundAmount, o.Ask.RefundReason)); err != nil {
			return err
		}
	}
	return takeTriggers(c, o, triggers)
}

// SaveCapture takes _refund on a capture as that of its order.
func SaveCapture(c *change.Change, capture *resources.Capture, edit change.Edit) error {
	o := unit.Get[*resources.Order](c, capture.OrderID)
	switch {
	case o == nil || !asksRefund(edit):
		return nil
	case !capture.Succeeded:
		return problem.Invalid(resources.AskRefund, "this capture has failed, so it has nothing to give back")
	}
	if err := cmp.Or(checkRefundIsMeant(edit), orders.WantRefund(o, capture.Ask.Amount, capture.Ask.Reason)); err != nil {
		return err
	}
	return takeTriggers(c, o, []string{resources.AskRefund})
}

// asksRefund takes an amount by itself for a request too.
func asksRefund(edit change.Edit) bool {
	return edit.Asks(resources.AskRefund) || edit.Asks("_refund_amount_cents")
}

func checkRefundIsMeant(edit change.Edit) error {
	if edit.Values[edit.Kind.Field(resources.AskRefund)] == false {
		return problem.Invalid("_refund_amount_cents", "cannot go with a _refund that is false")
	}
	return nil
}

func takeTriggers(c *change.Change, o *resources.Order, triggers []string) error {
	o.Queue(triggers)
	payments.JoinAttempt(c, o)
	return takeSteps(c, o)
}

// triggersOf returns what an edit asks of an order, in the order of an order's life.
func triggersOf(edit change.Edit) []string {
	return slices.DeleteFunc(slices.Clone(resources.OrderSteps), func(trigger string) bool {
		return !edit.Asks(trigger) && (trigger != resources.AskRefund || !asksRefund(edit))
	})
}

// takeSteps takes the waiting triggers until one calls the gateway. That one is taken again
// after the answer, so each must be safe to repeat, and must check before it changes anything.
func takeSteps(c *change.Change, o *resources.Order) error {
	for len(o.Waiting) > 0 && !o.Paying() {
		trigger := o.Waiting[0]
		news, err := takeStep(c, o, trigger)
		if err != nil {
			o.Drop(trigger)
			return err
		}
		lifecycle.Follow(c, news)
		if !o.Paying() {
			o.Drop(trigger)
		}
	}
	orders.NameNewCustomer(c, o)
	lifecycle.Follow(c, orders.SaveCard(c, o))
	return nil
}

func takeStep(c *change.Change, o *resources.Order, trigger string) (orders.News, error) {
	switch trigger {
	case resources.AskPlace:
		return orders.Place(c, o)
	case resources.AskSaveToWallet:
		return nil, o.AskToSave()
	case resources.AskApprove:
		return nil, orders.Approve(c, o, trigger)
	case resources.AskApproveAndCapture:
		if err := orders.Approve(c, o, trigger); err != nil {
			return nil, err
		}
		return nil, orders.Capture(c, o, trigger)
	case resources.AskCapture:
		return nil, orders.Capture(c, o, trigger)
	case resources.AskRefund:
		return orders.Refund(c, o)
	case resources.AskCancel:
		return orders.Cancel(c, o)
	default:
		return nil, subscriptions.CreateFromOrder(c, o)
	}
}
