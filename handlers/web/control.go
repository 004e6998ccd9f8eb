package web

import (
	"cmp"
	"strconv"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// forNextRun offers a form for one run. Its id names the run, so a page that is out of date cannot touch a later one.
func (v *visit) forNextRun(name, label string, s *resources.Subscription) *form {
	return v.form(name+strconv.FormatInt(s.NextRunAt.Unix(), 10), label, s)
}

func (v *visit) onNextRun(trigger, label string, s *resources.Subscription) *form {
	return v.forNextRun(trigger, label, s).set(trigger, true)
}

func (v *visit) retry(s *resources.Subscription, label string) *form {
	f := v.form("_retry"+strconv.FormatInt(s.ErrorsCount, 10), label, s).set("_retry", true).tone("primary")
	f.then = v.afterPayment(s, v.say("The payment has gone through."), v.say("The payment did not go through."))
	return f
}

// retryBills charges again the bills for usage that are unpaid.
func (v *visit) retryBills(s *resources.Subscription, label string) *form {
	f := v.form("bills"+strconv.FormatInt(s.Debts[0].Declines, 10), label, s).set("_retry", true).tone("primary")
	f.then = v.afterBills(v.say("The payment has gone through."), v.say("The payment did not go through."))
	return f
}

func (v *visit) afterBills(success, failure string) func(schema.Record) outcome {
	return func(record schema.Record) outcome {
		s := get[*resources.Subscription](v, record.Head().ID)
		if s == nil || s.Debts == nil {
			return outcome{Notice: success}
		}
		return v.notPaid(s.Debts[0].OrderID, failure)
	}
}

// undoSkip is nil unless the visitor can bring back the run that was skipped last.
func (v *visit) undoSkip(s *resources.Subscription, model *resources.SubscriptionModel) *form {
	if s.CheckUndoSkip(model, !v.who.IsShopper(), v.Shop.Now) != nil {
		return nil
	}
	date := v.day(s.LastSkip().RunAt)
	if v.who.IsShopper() {
		date = v.Lang.Day(s.LastSkip().RunAt.In(s.Location(model)))
	}
	return v.onNextRun("_undo_skip", v.say("Undo skip"), s).about(v.say("There will be an order on {date} after all.", date)).says(v.say("The order of {date} is back.", date))
}

// resume asks first if an order is owed: by the resume policy, or as it was unpaid when the subscription stopped.
func (v *visit) resume(s *resources.Subscription, model *resources.SubscriptionModel) *form {
	done := v.say("The subscription is resumed.")
	if policy := model.ResumePolicy; !s.Arrears && !s.BillsFailedCycle(model) && (policy != resources.Keep && policy != resources.Reset || !s.NextRunAt.Before(v.Shop.Now)) {
		return v.trigger("_activate", v.say("Resume"), s).tone("primary").says(done)
	}
	f := v.onNextRun("_activate", v.say("Resume"), s).tone("primary").about(v.say("An order is due. Resuming places and charges it."))
	f.then = v.afterPayment(s, done, v.say("The subscription is resumed, but the payment did not go through."))
	return f
}

// pause says what becomes of an unpaid order.
func (v *visit) pause(s *resources.Subscription, about string) *form {
	if s.PastDue {
		about += " " + v.say("The unpaid order is cancelled. If it was for a service or for usage, resuming charges that again.")
	}
	return v.trigger("_deactivate", v.say("Pause"), s).about(about).says(v.say("The subscription is paused."))
}

// afterPayment says how an edit that may have charged a card has ended.
func (v *visit) afterPayment(before *resources.Subscription, success, failure string) func(schema.Record) outcome {
	return func(record schema.Record) outcome {
		s := get[*resources.Subscription](v, record.Head().ID)
		if s == nil || s.UnpaidOrderID == "" && s.ErrorsCount == before.ErrorsCount && (s.Status == resources.Active || s.SucceededOnLastRun) {
			return outcome{Notice: success}
		}
		return v.notPaid(s.UnpaidOrderID, failure)
	}
}

func (v *visit) notPaid(orderID, failure string) outcome {
	if order := get[*resources.Order](v, orderID); order != nil && order.Paying() {
		return outcome{Notice: v.say("The payment is under way. Look again in a moment.")}
	}
	return outcome{Problems: problem.List{problem.New(problem.Validation, "%s", failure).Under(inOwnWords)}}
}

// controls are the triggers that a subscription can take as it is.
func (v *visit) controls(s *resources.Subscription, terms service.Terms) (forms []*form) {
	if s.PastDue {
		forms = append(forms, v.retry(s, "Retry payment"))
	} else if s.Debts != nil {
		forms = append(forms, v.retryBills(s, "Retry usage bill"))
	}
	switch s.Status {
	case resources.Cancelled:
		return append(forms, v.startAgain(s))
	case resources.Draft:
		forms = append(forms, v.trigger("_activate", "Activate", s).tone("primary").says("Activated."))
	case resources.Inactive:
		forms = append(forms, v.resume(s, terms.Model))
	case resources.Active:
		if s.CheckRunNow(v.Shop.Now) == nil {
			run := v.onNextRun("_run_now", "Run now", s).about("The next order is placed and charged now, in place of " + v.day(s.NextRunAt) + ".")
			run.then = v.afterPayment(s, "The order is made.", "The order is made, but its payment did not go through.")
			forms = append(forms, run)
		}
		forms = append(forms, v.onNextRun("_skip", "Skip", s).about("There will be no order on "+v.day(s.NextRunAt)+".").says("Skipped."))
		forms = append(forms, v.undoSkip(s, terms.Model))
		fallthrough
	default:
		forms = append(forms, v.pause(s, "It pauses now. For it to resume by itself, give either a span or a date.").ask("_pause_for", "resume_at"))
	}
	return append(forms, v.cancelForm(s, terms.LockedBy))
}

// startAgain is nil unless a new subscription can follow this one.
func (v *visit) startAgain(s *resources.Subscription) *form {
	if s.CheckStartAgain() != nil {
		return nil
	}
	f := v.trigger("_start_again", "Start again", s).
		about("A new subscription starts with the same items at today’s prices. Its first order is charged now, or when a service that is paid for runs out.")
	f.then = func(schema.Record) outcome {
		return outcome{To: "/admin/subscriptions/" + cmp.Or(get[*resources.Subscription](v, s.ID), s).SuccessorID, Notice: "This is the new subscription."}
	}
	return f
}

// cancelForm goes through the membership that locks the subscription, unless that is nil.
func (v *visit) cancelForm(s *resources.Subscription, lockedBy *resources.Membership) *form {
	f := v.form("_cancel", "Cancel", s).dialog("Cancel this subscription", "Cancel the subscription").about("Cancelling is final.").tone("danger").
		ask("cancellation_reason").says("The cancellation is recorded.")
	if lockedBy != nil {
		f.do = func(edit service.Edit) (schema.Record, error) { return v.cancelThrough(lockedBy, edit) }
		return f.about("Cancelling is final. It cancels the membership " + lockedBy.Group + " too, which lasts for the time that is paid for.")
	}
	f.ask("_cancel_at_period_end").last().Label = "Wait until the end of the paid period"
	f.do = func(edit service.Edit) (schema.Record, error) {
		edit.Values[f.field("_cancel")] = edit.Values[f.field("_cancel_at_period_end")] != true
		return v.save(edit)
	}
	return f
}

func (v *visit) rareControls(s *resources.Subscription) (forms []*form) {
	if s.Status != resources.Cancelled && s.Status != resources.Draft && s.StatusReason != resources.Suspended {
		forms = append(forms, v.trigger("_suspend", "Suspend", s).about("It pauses, and the customer cannot resume it.").says("Suspended."))
	}
	if s.Status != resources.Cancelled && s.Status != resources.Draft {
		forms = append(forms, v.form("paid", "Set paid time", s).dialog("Set the paid time", "Save").ask("paid_through_at").
			about("The next order and any membership move to this date, and later orders count from it. Nothing is charged for more time, or refunded for less."))
	}
	if s.Status != resources.Cancelled && s.ModelID == "" {
		forms = append(forms, v.trigger("_convert", "Put under the market's model", s))
	}
	return append(forms, v.remover("Delete", "The subscription and its items are deleted for good. Its orders stay.", s).leadsTo("/admin/subscriptions"))
}
