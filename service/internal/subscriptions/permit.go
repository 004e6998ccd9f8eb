package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// controls gives each field and trigger of a subscription the customer action that it needs.
var controls = map[string]string{
	"_deactivate": resources.MayPause, "_pause_for": resources.MayPause, "pause_at": resources.MayPause, "resume_at": resources.MayPause,
	"_cancel": resources.MayCancel, "_cancel_at_period_end": resources.MayCancel, "cancel_at": resources.MayCancel, "expires_at": resources.MayCancel,
	"next_run_at": resources.MayReschedule, "starts_at": resources.MayReschedule, "time_zone": resources.MayReschedule,
	"_skip": resources.MaySkip, "_undo_skip": resources.MaySkip, "_run_now": resources.MayRunNow, "frequency": resources.MayChangeFrequency,
}

// permitAction holds a customer to the model's customer_actions. A refusal blames field.
func permitAction(c *change.Change, s *resources.Subscription, action, field string) *problem.Problem {
	if c.Who.IsShopper() && !catalogue.ModelOf(c, s).Lets(action) {
		return problem.New(problem.Unauthorized, "the shop's customer_actions do not include %s", action).At(field)
	}
	return nil
}

// permitControls holds a customer's edit of a subscription to the customer actions, and to a suspension.
func permitControls(c *change.Change, s *resources.Subscription, edit change.Edit) error {
	if !c.Who.IsShopper() {
		return nil
	}
	var problems problem.List
	for _, name := range usedControls(c, s, edit) {
		action := controls[name]
		endsSuspension := name == "_activate" || action == resources.MayPause && name != "_deactivate"
		switch {
		case s.StatusReason.ShopsToLift() && endsSuspension:
			problems.Add(problem.New(problem.Unauthorized, "the shop has suspended this subscription, and only the shop can resume it").At(name))
		case s.AwaitsGivenTime() && (name == "_activate" || action != "" && action != resources.MayCancel):
			problems.Add(permitGivenDraft(c, s, name))
		case action != "":
			problems.Add(permitAction(c, s, action, name))
		}
	}
	return problems.Err()
}

// usedControls names the fields that an edit changes, and the triggers that it sends.
func usedControls(c *change.Change, s *resources.Subscription, edit change.Edit) (names []string) {
	changed := c.Changes(s)
	if edit.Creates() {
		// A new subscription needs a frequency, and without a source order a start.
		changed = slices.DeleteFunc(slices.Clone(edit.Kind.Fields), func(f *schema.Field) bool {
			return !edit.Gives(f.Name) || f.Name == "frequency" || f.Name == "starts_at" && s.SourceOrderID == ""
		})
	}
	for _, f := range changed {
		names = append(names, f.Name)
	}
	for _, f := range edit.Kind.Inputs {
		if edit.Asks(f.Name) {
			names = append(names, f.Name)
		}
	}
	return names
}
