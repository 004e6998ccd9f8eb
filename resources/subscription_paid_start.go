package resources

import (
	"time"

	"rondo/resources/problem"
	"rondo/resources/schedule"
)

// paidThroughInput makes a subscription that has been paid for elsewhere.
const paidThroughInput = "_paid_through_at"

// AwaitsGivenTime reports whether the shop is still putting together a subscription that was paid for elsewhere. Its items get that time when it is activated.
func (s *Subscription) AwaitsGivenTime() bool { return s.Status == Draft && !s.GivenUntil.IsZero() }

// BeginPaid sets the schedule of a subscription that has been paid for elsewhere until a time, which is then its next run.
// Later runs count from its start if that time is one of those dates, and else from that time.
func (s *Subscription) BeginPaid(m *SubscriptionModel, until, now time.Time) error {
	switch {
	case s.SourceOrderID != "":
		return problem.Invalid(paidThroughInput, "cannot go with a source_order, which says what has been paid")
	case !until.After(now):
		return problem.Invalid(paidThroughInput, "must be in the future; leave it out to charge at once")
	case s.StartsAt.After(now):
		return problem.Invalid("starts_at", "cannot be in the future if the subscription is paid for already")
	}
	s.GivenUntil, s.PaidThroughAt, s.NextRunAt = until, until, until
	s.AwaitingFirstPayment = false
	if err := s.Carry(m, time.Time{}, false, now); err != nil {
		return err
	}
	return s.CountGivenPeriods(m)
}

// CountGivenPeriods takes each period that begins between the start and the end of the given time for an order that has been paid.
func (s *Subscription) CountGivenPeriods(m *SubscriptionModel) error {
	dates, err := s.dates(m)
	if err != nil {
		return err
	}
	dates.Anchor = s.StartsAt
	// A date is often typed without the start's time of day, which must not make a period of some hours.
	slack := min(24*time.Hour, dates.After(s.StartsAt).Sub(s.StartsAt)/2)
	s.Carried = 1
	for date := dates.After(s.StartsAt); s.GivenUntil.Sub(date) >= slack && s.Carried < maxWalk; date = dates.After(date) {
		s.Carried++
	}
	end := s.GivenUntil.Truncate(time.Minute)
	if !dates.Latest(end).Equal(end) {
		dates.Anchor = end
	}
	s.Period = end.Unix() - dates.Before(end).Unix()
	return nil
}

// PassOrders puts an item where it would be after some orders: past its trial, its setup fee and those installments.
// A count of runs that the merchant gave is what is left already.
func (i *SubscriptionItem) PassOrders(orders int64) error {
	i.FirstOrder = false
	for i.RunsRemaining != nil && !i.ShopRuns {
		if *i.RunsRemaining > orders {
			i.RunsRemaining = new(*i.RunsRemaining - orders)
			return nil
		}
		over := i.Plan()
		if over.Next == nil || !schedule.Same(over.Frequency, over.Next.Frequency) {
			return problem.Invalid(paidThroughInput, "the plan of %s is over by then; choose an earlier date, or another plan", i.Name)
		}
		orders -= *i.RunsRemaining
		i.Take(over.Next)
		i.StartPlan(over)
	}
	return nil
}
