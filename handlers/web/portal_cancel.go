package web

import (
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

// usualReasons are asked in a shop that lists none. They are kept in English, so that the analytics counts each as one.
var usualReasons = []locale.Phrase{"Too expensive", "I have more than I need", "I am not happy with the product", "I found something else", "Another reason"}

// leaving is the page on which a customer cancels. Where the merchant lists reasons it has two steps, of one tap each: a reason, and then the answer.
type leaving struct {
	Products []string
	// Reasons are the merchant's, while none is chosen. Unexplained leads on without one.
	Reasons     []*form
	Unexplained string
	Offer       *shownOffer
	// Outcome says what cancelling does.
	Outcome []string
	Cancel  *form
	// CanWait is true if that leaves the paid time to run out. A second button then ends it now.
	CanWait bool
}

func cancelPage(v *visit, h held) view {
	if !h.lets(resources.MayCancel) {
		return view{goTo: portal.Root}
	}
	s, model := h.Subscription, h.terms.Model
	page := &leaving{Products: pluck(h.items(), func(i service.Shown) string { return i.Name })}
	shown := view{template: "portal_cancel", Title: v.say("Cancel your subscription?"), Data: page}
	listed := len(model.CancellationReasons) > 0
	if listed && !v.params.Has("reason") {
		for _, text := range model.ReasonTexts() {
			page.Reasons = append(page.Reasons, v.giveReason(s, text))
		}
		page.Unexplained = confirmPath(s, "")
		return shown
	}
	page.CanWait = v.canEndWithPaidTime(h)
	page.Outcome, page.Cancel = v.outcomeOfCancelling(h), v.cancelling(h, page.CanWait)
	if page.CanWait {
		page.Outcome = append(page.Outcome, v.say("It ends on {date}, unless you choose to end it now.", v.Lang.Day(s.PeriodEnd().In(h.zone))))
	}
	if reason := model.Reason(v.param("reason")); reason != nil {
		page.Offer = v.openOffer(h, reason.Text)
	}
	if page.Offer != nil { // The comment is folded away, so that the answers stay close to the offer.
		page.Cancel.fold(v.say("Add a comment"), false)
	}
	if !listed {
		v.askUsualReason(page.Cancel)
	}
	page.Cancel.add(&input{Name: "comment", Label: v.say("Anything else?"), Type: "textarea"})
	return shown
}

// chosenReason returns the one of the merchant's that the address names, or else the usual one that was posted.
func (v *visit) chosenReason(model *resources.SubscriptionModel) string {
	if reason := model.Reason(v.param("reason")); reason != nil {
		return reason.Text
	}
	return v.PostForm.Get("reason")
}

func (v *visit) askUsualReason(f *form) {
	options := []option{{"", v.say("I would rather not say")}}
	for _, reason := range usualReasons {
		options = append(options, option{string(reason), v.say(reason)})
	}
	f.add(&input{Name: "reason", Label: v.say("Would you tell us why?"), Type: "select", Options: options})
}

// cancelling is the form that cancels: now, or if it can wait, when the time that is paid for is over.
func (v *visit) cancelling(h held, canWait bool) *form {
	f := v.form("_cancel", v.say("Yes, cancel it"), h.Subscription)
	f.do = func(edit service.Edit) (schema.Record, error) {
		if why := reasonWith(v.chosenReason(h.terms.Model), v.PostForm.Get("comment")); why != "" {
			edit.Values[f.field("cancellation_reason")] = why
		}
		if h.terms.LockedBy != nil {
			return v.cancelThrough(h.terms.LockedBy, edit)
		}
		trigger := "_cancel"
		if canWait && v.PostForm.Get("when") != "now" {
			trigger = "_cancel_at_period_end"
		}
		edit.Values[f.field(trigger)] = true
		return v.save(edit)
	}
	f.then = func(record schema.Record) outcome {
		if after, _ := record.(*resources.Subscription); after != nil && after.Status != resources.Cancelled {
			return outcome{To: portal.Root, Notice: v.say("Your subscription ends on {date}, and will not renew.", v.Lang.Day(after.CancelAt.In(h.zone)))}
		}
		return outcome{To: portal.Root, Notice: v.say("Your subscription is cancelled.")}
	}
	return f
}

// reasonWith joins a reason and a comment into what a subscription can hold. Nothing about them may stand in the way of cancelling.
func reasonWith(reason, comment string) string {
	text := strings.ReplaceAll(strings.ToValidUTF8(reason+": "+comment, ""), "\x00", "")
	letters := []rune(strings.Trim(text, ": \r\n"))
	return string(letters[:min(int64(len(letters)), resources.Subscriptions.Field("cancellation_reason").Rules.Max)])
}

// canEndWithPaidTime reports whether a service has paid time left, and is not set to end by then already.
func (v *visit) canEndWithPaidTime(h held) bool {
	s := h.Subscription
	return s.Status == resources.Active && s.UnpaidOrderID == "" && h.terms.LockedBy == nil && slices.ContainsFunc(h.terms.Items, service.Shown.GivesTime) &&
		s.PeriodEnd().After(v.Shop.Now) && !resources.Reached(s.EndsAt(), s.PeriodEnd())
}

// outcomeOfCancelling says what becomes of the renewals, the paid time and whatever is owed. That is true of hidden items too, and names none.
func (v *visit) outcomeOfCancelling(h held) []string {
	s, said := h.Subscription, []string{v.say("There will be no more renewals.")}
	paidUntil := v.Lang.Day(s.PaidThroughAt.In(h.zone))
	switch {
	case !s.PaidThroughAt.After(v.Shop.Now):
	case slices.ContainsFunc(h.terms.Items, func(i service.Shown) bool { return i.Plan().Group != "" }):
		said = append(said, v.say("Your membership lasts for the time that you have paid for, until {date}.", paidUntil))
	case slices.ContainsFunc(h.terms.Items, service.Shown.GivesTime):
		said = append(said, v.say("You have paid until {date}. If it ends sooner, the time that is left is not refunded.", paidUntil))
	}
	if slices.ContainsFunc(h.terms.Items, func(i service.Shown) bool { return i.Plan().Metered }) {
		said = append(said, v.say("What you have used so far is billed when it ends."))
	}
	if s.PastDue {
		said = append(said, v.say("The order that is not paid for is cancelled."))
	}
	if len(all[*resources.Subscription](v, store.And{store.Eq("parent_subscription_id", s.ID), store.Null{Field: "cancelled_at"}})) > 0 {
		said = append(said, v.say("The subscriptions that go with this one end too."))
	}
	if s.Credit > 0 {
		said = append(said, v.say("Your credit of {amount} ends with it.", v.Lang.Money(s.Credit, s.CurrencyCode)))
	}
	return said
}
