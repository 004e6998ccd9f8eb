package service

import (
	"slices"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// controls gives each field and trigger of a subscription the customer action that it needs.
var controls = map[string]string{
	"_deactivate": resources.MayPause, "_pause_for": resources.MayPause, "pause_at": resources.MayPause, "resume_at": resources.MayPause,
	"_cancel": resources.MayCancel, "_cancel_at_period_end": resources.MayCancel, "cancel_at": resources.MayCancel, "expires_at": resources.MayCancel,
	"next_run_at": resources.MayReschedule, "starts_at": resources.MayReschedule, "time_zone": resources.MayReschedule,
	"_skip": resources.MaySkip, "_run_now": resources.MayRunNow, "frequency": resources.MayChangeFrequency,
}

// exclusive are the triggers of which a request can have only one, unless it cancels.
var exclusive = []string{"_activate", "_deactivate", "_pause_for", "_suspend", "_skip", "_run_now", "_retry"}

// asks reports whether an edit sends a trigger.
func (e Edit) asks(trigger string) bool {
	value := e.Values[e.Kind.Field(trigger)]
	return value != nil && value != false
}

// permitControls holds a customer to the model's customer_actions, and to a suspension.
func (c *change) permitControls(s *resources.Subscription, edit Edit) error {
	var problems problem.List
	changed := c.Changes(s)
	if edit.Creates() {
		// A new subscription needs a frequency, and without a source order a start.
		changed = slices.DeleteFunc(slices.Clone(edit.Kind.Fields), func(f *schema.Field) bool {
			return !edit.gives(f.Name) || f.Name == "frequency" || f.Name == "starts_at" && s.SourceOrderID == ""
		})
	}
	for _, f := range slices.Concat(changed, edit.Kind.Inputs) {
		action := controls[f.Name]
		switch {
		case !c.who.IsShopper() || f.Name[0] == '_' && !edit.asks(f.Name):
		case s.StatusReason == resources.Suspended && (f.Name == "_activate" || action == resources.MayPause && f.Name != "_deactivate"):
			problems.Add(problem.New(problem.Unauthorized, "the shop has suspended this subscription, and only the shop can resume it").At(f.Name))
		case action != "":
			problems.Add(c.permitAction(s, action, f.Name))
		}
	}
	return problems.Err()
}

func (c *change) permitAction(s *resources.Subscription, action, field string) *problem.Problem {
	if c.who.IsShopper() && !c.termsOf(s).Lets(action) {
		return problem.New(problem.Unauthorized, "the shop's customer_actions do not include %s", action).At(field)
	}
	return nil
}

func checkTriggers(edit Edit) error {
	asked := slices.DeleteFunc(slices.Clone(exclusive), func(trigger string) bool { return !edit.asks(trigger) })
	if edit.asks("_pause_for") && len(asked) == 2 && (edit.asks("_deactivate") || edit.asks("_suspend")) {
		asked = []string{"_pause_for"}
	}
	switch {
	case len(asked) > 1:
		return problem.Invalid(asked[0], "cannot be sent together with %s", asked[1])
	case edit.asks("_cancel") && len(asked) > 0 && asked[0] != "_deactivate":
		return problem.Invalid(asked[0], "cannot be sent together with _cancel")
	case edit.asks("_pause_for") && edit.gives("resume_at"):
		return problem.Invalid("_pause_for", "cannot be sent together with resume_at")
	}
	return nil
}

// planChanges works out pause_at, resume_at and cancel_at from a request, and checks them.
func (c *change) planChanges(s *resources.Subscription, edit Edit) error {
	var problems problem.List
	for name, at := range map[string]time.Time{"pause_at": s.PauseAt, "resume_at": s.ResumeAt, "cancel_at": s.CancelAt} {
		if c.Changed(s, name) && resources.Reached(at, c.Now) {
			problems.Add(problem.Invalid(name, "must be in the future"))
		}
	}
	if s.Ask.Suspend && !edit.gives("pause_at") {
		s.PauseAt = time.Time{}
	}
	if (s.Ask.Suspend || s.Status != resources.Inactive && s.PauseAt.IsZero() && c.Changed(s, "pause_at")) && !edit.gives("resume_at") {
		s.ResumeAt = time.Time{}
	}
	if s.Ask.PauseFor != "" {
		from := c.Now
		if edit.gives("pause_at") {
			from = s.PauseAt
		} else {
			s.Ask.Deactivate = true
		}
		problems.Add(problem.Of(s.CheckEditable("_pause_for"))...)
		problems.Add(problem.Of(s.PauseFor(c.termsOf(s), s.Ask.PauseFor, from))...)
	}
	if s.Ask.CancelAtPeriodEnd && s.Status != resources.Cancelled {
		if s.CancelAt = s.PeriodEnd(); !s.CancelAt.After(c.Now) {
			s.CancelAt, s.Ask.Cancel = time.Time{}, true
		}
	}
	if !s.Ask.Deactivate && !s.Ask.Suspend && c.Changed(s, "pause_at", "resume_at") {
		problems.Add(problem.Of(s.CheckResumeAt())...)
	}
	slices.SortFunc(problems, func(a, b *problem.Problem) int { return strings.Compare(a.Field, b.Field) })
	return problems.Err()
}

func (c *change) triggerSubscription(s *resources.Subscription) error {
	switch ask := s.Ask; {
	case ask.Cancel:
		c.cancel(s, resources.Requested)
	case ask.Suspend:
		return c.deactivate(s, resources.Suspended, c.Now)
	case ask.Deactivate:
		return c.deactivate(s, resources.Paused, c.Now)
	case ask.Activate:
		return c.askToActivate(s)
	case ask.Skip:
		return c.skip(s)
	case ask.RunNow:
		return c.runNow(s)
	case ask.Retry:
		return c.askToRetry(s)
	}
	return nil
}

func (c *change) skip(s *resources.Subscription) error {
	date := s.NextRunAt
	if err := s.Skip(c.termsOf(s)); err != nil {
		return err
	}
	event := c.emit(s, "skip")
	event.Changes = c.changesOf(s, "")
	event.Because("the one at " + schema.FormatTime(date))
	return nil
}

// askToActivate places the order that a resume policy owes in the same commit.
func (c *change) askToActivate(s *resources.Subscription) error {
	resuming := s.Status == resources.Inactive
	if s.Status != resources.Cancelled && len(c.itemsOf(s)) == 0 {
		return problem.Invalid("_activate", "the subscription has no items yet")
	}
	if err := c.activate(s, c.Now); err != nil || !resuming || !s.RunDue(c.Now) {
		return err
	}
	return c.advance(s)
}

// activate and deactivate take the time that the change counts from, which for a scheduled one can have passed.
func (c *change) activate(s *resources.Subscription, at time.Time) error {
	was := s.Status
	if err := s.Activate(c.termsOf(s), c.chargeable(s), at); err != nil {
		return err
	}
	if s.Status == resources.Active && was != resources.Active {
		c.emit(s, "activate")
		if was != resources.Inactive && s.Cycles == 0 && s.ImportKey == "" {
			c.tell(s, resources.Email{Letter: resources.StartedLetter})
		}
		c.wake = c.wake || s.RunDue(c.Now)
	} else if s.Status != was && c.Before(s, "id") != nil {
		c.emitUpdate(s, nil)
	}
	return nil
}

func (c *change) deactivate(s *resources.Subscription, reason resources.Reason, at time.Time) error {
	if reason == resources.Paused || reason == resources.Suspended {
		c.missOverdue(s, at)
	}
	stopped, err := s.Deactivate(reason, at)
	if stopped {
		c.emit(s, "deactivate").Because(string(reason))
		c.dropUnpaid(s)
	}
	return err
}

// cancel ends a subscription and all below it. It reports whether it had not ended before.
func (c *change) cancel(s *resources.Subscription, reason resources.Reason) bool {
	if reason != resources.Completed && reason != resources.PaymentFailed {
		c.missOverdue(s, c.Now)
	}
	begun := s.Status != resources.Draft
	if !s.Cancel(reason, c.Now) {
		return false
	}
	c.emit(s, "cancel").Because(string(reason))
	c.dropUnpaid(s)
	if lastOrderID := c.billUsage(s, c.itemsOf(s)...); begun {
		c.tell(s, resources.Email{Letter: resources.CancelledLetter, OrderID: lastOrderID})
	}
	for _, child := range unit.All[*resources.Subscription](c, "parent_subscription_id", s.ID) {
		c.cancel(child, resources.ParentCancelled)
	}
	return true
}
