package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/renewals"
)

// exclusive are the triggers of which a request can have only one, unless it cancels.
var exclusive = []string{"_activate", "_deactivate", "_pause_for", "_suspend", "_skip", "_undo_skip", "_run_now", "_retry", "_start_again"}

// checkTriggers refuses triggers that contradict each other.
func checkTriggers(edit change.Edit) error {
	asked := slices.DeleteFunc(slices.Clone(exclusive), func(trigger string) bool { return !edit.Asks(trigger) })
	if edit.Asks("_pause_for") && len(asked) == 2 && (edit.Asks("_deactivate") || edit.Asks("_suspend")) {
		asked = []string{"_pause_for"}
	}
	endsByCount := edit.Values[edit.Kind.Field("runs_remaining")] == int64(0)
	switch {
	case endsByCount && edit.Creates():
		return problem.Invalid("runs_remaining", "must be at least 1 on a new subscription")
	case endsByCount && len(asked) > 0 && asked[0] != "_start_again":
		return problem.Invalid(asked[0], "cannot be sent together with a runs_remaining of 0, which ends the subscription")
	case len(asked) > 1:
		return problem.Invalid(asked[0], "cannot be sent together with %s", asked[1])
	case edit.Asks("_cancel") && len(asked) > 0 && asked[0] != "_deactivate":
		return problem.Invalid(asked[0], "cannot be sent together with _cancel")
	case edit.Asks("_pause_for") && edit.Gives("resume_at"):
		return problem.Invalid("_pause_for", "cannot be sent together with resume_at")
	}
	return nil
}

func takeTrigger(c *change.Change, s *resources.Subscription) error {
	switch ask := s.Ask; {
	case s.RanOut() && s.Status != resources.Cancelled:
		lifecycle.Complete(c, s)
	case ask.Cancel:
		lifecycle.Cancel(c, s, resources.Requested)
	case ask.Suspend:
		return lifecycle.Deactivate(c, s, resources.Suspended, c.Now)
	case ask.Deactivate:
		return lifecycle.Pause(c, s)
	case ask.Activate:
		return activate(c, s)
	case ask.Skip:
		return lifecycle.Skip(c, s)
	case ask.UndoSkip:
		return lifecycle.UndoSkip(c, s)
	case ask.RunNow:
		return renewals.RunNow(c, s)
	case ask.Retry:
		return lifecycle.RetryNow(c, s)
	case ask.StartAgain:
		return startAgain(c, s)
	}
	return nil
}

func activate(c *change.Change, s *resources.Subscription) error {
	if err := giveTime(c, s); err != nil {
		return err
	}
	return renewals.ActivateNow(c, s)
}
