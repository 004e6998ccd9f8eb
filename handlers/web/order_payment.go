package web

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/store"
)

func (v *visit) orderControls(o *resources.Order) (forms []*form) {
	total := money.Format(o.TotalWithTaxes, o.CurrencyCode)
	if o.Status == resources.OrderPlaced && !o.Reversed() {
		forms = append(forms, v.trigger(resources.AskApprove, "Approve", o).says("Approved."))
	}
	switch {
	case o.Disputed:
	case o.PaymentStatus == resources.Authorized && o.Stands():
		forms = append(forms, v.trigger(resources.AskApproveAndCapture, "Capture", o).about("The order is approved, and "+total+" is taken.").tone("primary").says("The order is approved, and its payment is asked for."))
	case o.HoldsCapture():
		forms = append(forms, v.refund(o), v.recordDispute(o))
	}
	if o.Status != resources.OrderCancelled && o.CheckCancellable() == nil {
		forms = append(forms, v.trigger(resources.AskCancel, "Cancel", o).dialog("Cancel order "+o.Number, "Cancel the order").about("Any hold on the card is released, and the stock goes back.").tone("danger").says("The cancellation is recorded."))
	}
	return forms
}

// refund names what has been refunded so far, so that a page which is out of date refunds nothing more.
func (v *visit) refund(o *resources.Order) *form {
	before, effect := o.AmountRefunded(), ""
	if o.SubscriptionID != "" || !o.SubscriptionCreatedAt.IsZero() {
		effect = " Their subscription loses that share of the time that the order paid for, and that share of any usage in it is billed again. To make amends without that, give credit."
	}
	f := v.form(resources.AskRefund+strconv.FormatInt(before, 10), "Refund", o).set(resources.AskRefund, true).tone("danger").ask("_refund_amount_cents", "_refund_reason").
		about("Up to " + money.Format(o.Refundable(), o.CurrencyCode) + " can go back to the customer." + effect)
	f.then = func(record schema.Record) outcome {
		if after, ok := record.(*resources.Order); ok && after.AmountRefunded() > before {
			return outcome{Notice: "Refunded " + money.Format(after.AmountRefunded()-before, o.CurrencyCode) + "."}
		}
		return outcome{Notice: "The refund is under way. Look again in a moment."}
	}
	return f
}

func (v *visit) recordDispute(o *resources.Order) *form {
	return v.form("dispute", "Record a dispute", schema.New[*resources.Dispute]()).set("order_id", o.ID).ask("reason").
		about("For a chargeback that your gateway has not told Rondo of. The order stops counting as paid, and its subscriptions stop.").says("The dispute is recorded.")
}

var disputeHelp = map[string]string{
	"inquiry": "The bank only asks, and has taken no money.", "open": "The bank has taken the money, and has yet to decide.",
	"won": "You keep the money, and the order counts as paid again.", "lost": "The customer keeps the money.",
}

func (v *visit) disputes(o *resources.Order) *table {
	found := all[*resources.Dispute](v, store.Eq("order_id", o.ID))
	if len(found) == 0 {
		return nil
	}
	t := newTable("", "Reason", "Opened", "Status", "#Amount")
	for _, d := range found {
		edit := v.editor("dispute", "Dispute", d).pick("status", optionsOf(resources.Disputes.Field("status").Rules.OneOf, labelOf), disputeHelp).ask("reason")
		t.add(cell{Text: cmp.Or(labelOf(d.Reason), "None given"), Note: d.Token}, cell{Text: v.moment(d.CreatedAt)},
			cell{Badge: badgeOf(d.Status), Forms: []*form{edit}}, cell{Text: money.Format(d.Amount, d.CurrencyCode)})
	}
	return t
}

var paymentSteps = map[*schema.Kind]string{
	resources.Authorizations: "Authorization", resources.Captures: "Payment", resources.Voids: "Release of the hold", resources.Refunds: "Refund",
}

func (v *visit) payments(o *resources.Order) *table {
	t := newTable("No money has moved.", "Step", "Time", "Result", "#Amount")
	var movements []schema.Record
	for _, kind := range []*schema.Kind{resources.Authorizations, resources.Captures, resources.Voids, resources.Refunds} {
		movements = append(movements, v.list(store.Query{Kind: kind, Where: store.Eq("order_id", o.ID), Limit: maxShown})...)
	}
	slices.SortFunc(movements, func(a, b schema.Record) int {
		return cmp.Or(a.Head().CreatedAt.Compare(b.Head().CreatedAt), strings.Compare(a.Head().ID, b.Head().ID))
	})
	for _, m := range schema.Typed[resources.Movement](movements) {
		result, done := badgeOf("failed"), m.Result()
		if done.Succeeded {
			result = badgeOf("succeeded")
		}
		note := done.Message
		if refund, ok := m.(*resources.Refund); ok && done.Succeeded {
			note = cmp.Or(refund.Reason, note)
		} else if done.ErrorCode != "" {
			note = resources.Verdict{Code: done.ErrorCode, Message: note}.Explain()
		}
		t.add(cell{Text: paymentSteps[m.Kind()], Note: done.Token}, cell{Text: v.moment(done.CreatedAt)},
			cell{Badge: result, Note: note}, cell{Text: money.Format(done.Amount, done.CurrencyCode)})
	}
	if a := get[*resources.PaymentAttempt](v, o.AttemptID); a != nil {
		again := v.trigger("_retry", "Ask again", a).says("The gateway is being asked again.")
		t.add(cell{Text: capital(string(a.Operation))}, cell{Text: v.moment(a.CreatedAt)},
			cell{Badge: badgeOf("in_progress"), Note: a.Message, Forms: []*form{again}}, cell{Text: money.Format(a.Amount, a.CurrencyCode)})
	}
	return t
}
