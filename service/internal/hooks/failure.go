package hooks

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
)

// alertPause is how long the merchant is left alone after an email about a model's hooks.
const alertPause = 24 * time.Hour

// Failure is a call to one of a model's hooks that gave nothing to go by.
type Failure struct {
	Model *resources.SubscriptionModel
	// Field names the hook.
	Field string
	Cause error
}

// Wait has a subject wait until the hook is asked again. Only its first failure is an event.
func (f *Failure) Wait(c *change.Change, subject schema.Record, wait *resources.HookWait) {
	if wait.HookTries == 0 {
		f.Report(c, subject)
	} else {
		f.alert(c)
	}
	wait.HookFailed(f.Cause.Error(), c.Now)
}

// Report puts the failure in a subject's history, and tells the merchant.
func (f *Failure) Report(c *change.Change, subject schema.Record) {
	c.Emit(subject, "hook_fail").Because(f.Cause.Error())
	f.alert(c)
}

func (f *Failure) alert(c *change.Change) {
	if c.Now.Before(f.Model.HookAlertAt.Add(alertPause)) {
		return
	}
	f.Model.HookAlertAt = c.Now
	follows := "What it was asked about is waiting, and those customers have not been told. It goes on by itself within an hour of the hook's being put right."
	if f.Model.Proceeds() {
		follows = "Rondo is going on without it, at its own prices, as before_run_failure is proceed."
	}
	c.Alert("A hook of "+f.Model.Name+" needs your attention", "The model's "+f.Field+" gives no usable answer: "+f.Cause.Error()+". "+follows, "")
}

// Unanswered is the refusal of a request that cannot wait for a hook. f is nil if that has not been asked. A shopper is not told what is wrong with it.
func Unanswered(c *change.Change, f *Failure) error {
	refusal := problem.New(problem.Unavailable, "the shop cannot work this out at the moment; nothing was changed, so try again later")
	if f != nil && !c.Who.IsShopper() {
		refusal = problem.New(problem.Unavailable, "nothing was changed, as the model's %s gives no usable answer: %v", f.Field, f.Cause)
	}
	refusal.RetryAfter = 15 * time.Second
	return refusal
}
