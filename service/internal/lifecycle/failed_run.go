package lifecycle

import (
	"cmp"

	"rondo/resources"
	"rondo/service/internal/change"
)

// failure is why a run has failed.
type failure struct {
	cause   resources.Reason
	message string
	// plain, if it is set, takes the message's place where the customer can read it.
	plain string
	// quiet spares the merchant the email.
	quiet bool
}

// FailRun counts a run as failed, and tells the merchant. s is nil if the subscription has been deleted.
func FailRun(c *change.Change, s *resources.Subscription, run *resources.Run, cause resources.Reason, message string) {
	failRun(c, s, run, failure{cause: cause, message: message})
}

func failRun(c *change.Change, s *resources.Subscription, run *resources.Run, f failure) {
	reportFailure(c, s, run, f)
	if s != nil {
		s.RunFailed(c.Now)
		c.Emit(s, "last_run_failed").Because(f.message)
	}
}

// reportFailure is failRun for a failure that does not count against the subscription.
func reportFailure(c *change.Change, s *resources.Subscription, run *resources.Run, f failure) {
	run.Fail(f.cause, cmp.Or(f.plain, f.message), c.Now)
	c.Emit(run, "fail").Because(f.message)
	if s != nil && !f.quiet {
		c.EmailAbout(s, resources.Email{Letter: resources.RunFailedLetter, OrderID: run.TargetOrderID, Detail: f.message})
	}
}
