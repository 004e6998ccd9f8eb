package subscriptions

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/memberships"
)

// beginPaid follows _paid_through_at on a subscription that has just been opened. The merchant's dates stand over a hook's.
func beginPaid(c *change.Change, s *resources.Subscription, edit change.Edit) error {
	if !edit.Gives("_paid_through_at") {
		return nil
	}
	if !edit.Creates() {
		return problem.Invalid("_paid_through_at", "is only for a new subscription; set next_run_at instead")
	}
	s.StartsAt = c.Now
	if start, given := edit.Values[edit.Kind.Field("starts_at")].(time.Time); given {
		s.StartsAt = start
	}
	if err := s.BeginPaid(catalogue.ModelOf(c, s), s.Ask.PaidThroughAt, c.Now); err != nil {
		return err
	}
	ledger.Give(c, s)
	return nil
}

// giveTime has the items of a draft that was paid for elsewhere hold that time, with their memberships. An item that is added later is new.
func giveTime(c *change.Change, s *resources.Subscription) error {
	if !s.AwaitsGivenTime() {
		return nil
	}
	if err := s.CountGivenPeriods(catalogue.ModelOf(c, s)); err != nil {
		return err
	}
	own := items.Of(c, s)
	for _, item := range own {
		if err := item.PassOrders(s.Carried); err != nil {
			return err
		}
	}
	if err := s.Retotal(own); err != nil {
		return err
	}
	ledger.Give(c, s)
	for _, item := range own {
		memberships.GrantImported(c, s, item.Plan())
	}
	return nil
}

// permitGivenDraft keeps a customer from choosing what the shop's given time is for.
func permitGivenDraft(c *change.Change, s *resources.Subscription, field string) *problem.Problem {
	if c.Who.IsShopper() && s.AwaitsGivenTime() {
		return problem.New(problem.Unauthorized, "the shop is still putting this subscription together").At(field)
	}
	return nil
}
