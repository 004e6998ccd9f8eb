package lifecycle

import (
	"rondo/resources"
	"rondo/service/internal/change"
)

// FailRun counts a run as failed, and tells the merchant. s is nil if the subscription has been deleted.
func FailRun(c *change.Change, s *resources.Subscription, run *resources.Run, cause resources.Reason, message string) {
	reportFailure(c, s, run, cause, message)
	if s != nil {
		s.RunFailed(c.Now)
		c.Emit(s, "last_run_failed").Because(message)
	}
}

// reportFailure is FailRun for a failure that does not count against the subscription.
func reportFailure(c *change.Change, s *resources.Subscription, run *resources.Run, cause resources.Reason, message string) {
	run.Fail(cause, message, c.Now)
	c.Emit(run, "fail").Because(message)
	if s != nil {
		c.EmailAbout(s, resources.Email{Letter: resources.RunFailedLetter, OrderID: run.TargetOrderID, Detail: message})
	}
}
