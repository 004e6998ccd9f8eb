package subscriptions

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/internal/memberships"
)

const paidThroughField = "paid_through_at"

// followPaidThrough enters an admin's paid_through_at in the ledger. The memberships follow, and so does the schedule, unless the request has set that too.
func followPaidThrough(c *change.Change, s *resources.Subscription, edit change.Edit, keepsNextRun bool) error {
	if !edit.Mentions(paidThroughField) || !c.Changed(s, paidThroughField) {
		return nil
	}
	end, model := s.PaidThroughAt, catalogue.ModelOf(c, s)
	if err := checkPaidThrough(c, s); err != nil {
		return err
	}
	if s.AwaitsGivenTime() {
		err := s.BeginPaid(model, end, c.Now)
		ledger.Give(c, s)
		return err
	}
	if !keepsNextRun {
		if err := s.Reschedule(model, end, c.Now); err != nil {
			return err
		}
		end = s.NextRunAt // As with any period, one that ends on a closed day lasts until the next open one.
		s.PaidThroughAt = end
	}
	if !edit.Gives("cancel_at") {
		moveCancellation(c, s)
	}
	s.Arrears, s.FailedCycle, s.Restock = false, false, nil // Whatever cycle was owed is settled.
	s.NotePayment(nil)
	if err := ledger.SetPaidThrough(c, s, end); err != nil {
		return err
	}
	memberships.Recount(c, s)
	return nil
}

func checkPaidThrough(c *change.Change, s *resources.Subscription) error {
	switch {
	case !s.PaidThroughAt.After(c.Now):
		return problem.Invalid(paidThroughField, "must be in the future")
	case s.Status == resources.Draft && !s.AwaitsGivenTime():
		return problem.Invalid(paidThroughField, "cannot be set on a draft; activate it first")
	}
	for _, o := range ledger.Read(c, s).Orders {
		if forUsage := o.Extra && o.Change == nil; o.Status == resources.OrderPending && !forUsage {
			return problem.Invalid(paidThroughField, "order %s would buy time too; it has to be paid or cancelled first", o.Number)
		}
	}
	return nil
}

// moveCancellation keeps a cancellation at the end of the paid time there, so that it loses no time that is given. It never lies beyond the next run.
func moveCancellation(c *change.Change, s *resources.Subscription) {
	paidThrough, _ := c.Before(s, paidThroughField).(time.Time)
	nextRun, _ := c.Before(s, "next_run_at").(time.Time)
	atPeriodEnd := s.CancelAt.Equal(paidThrough) || s.CancelAt.Equal(nextRun)
	if s.CancelAt.IsZero() || !atPeriodEnd {
		return
	}
	end := resources.Earliest(s.PaidThroughAt, s.NextRunAt)
	if s.ShopCancelAt.Equal(s.CancelAt) || resources.Reached(s.ShopCancelAt, end) {
		s.ShopCancelAt = end
	}
	s.CancelAt = end
}
