package lifecycle

import (
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

// Activate starts or resumes a subscription, or leaves it pending if it has no way to pay.
// at is the time that this counts from, which for a scheduled resumption can have passed.
func Activate(c *change.Change, s *resources.Subscription, at time.Time) error {
	if err := beginAtConsent(c, s, at); err != nil {
		return err
	}
	was, pause, nextRunWas := s.Status, holding.Span{From: s.ClockStoppedAt(), To: at}, s.NextRunAt
	if err := s.Activate(catalogue.ModelOf(c, s), payments.Chargeable(c, s), at); err != nil {
		return err
	}
	switch isNew := c.Before(s, "id") == nil; {
	case s.Status == was:
	case s.Status == resources.Active:
		if err := resumed(c, s, pause, nextRunWas); err != nil {
			return err
		}
		activated(c, s, was)
	case !isNew:
		c.EmitUpdate(s, nil)
	}
	givenByStaff := was == resources.Draft && !c.Who.IsShopper() && s.SourceOrderID == "" && s.ImportKey == ""
	if s.Status == resources.Pending && givenByStaff && change.Settings(c).EmailCheckoutLinks {
		c.EmailAbout(s, resources.Email{Letter: resources.CheckoutLetter})
	}
	return nil
}

func activated(c *change.Change, s *resources.Subscription, was resources.Status) {
	c.Emit(s, "activate")
	if was != resources.Inactive && s.Cycles == 0 && s.ImportKey == "" {
		c.EmailAbout(s, resources.Email{Letter: resources.StartedLetter})
	}
	if s.RunDue(c.Now) {
		c.Wake()
	}
}

// beginAtConsent moves the start of a subscription that has waited past it for its customer's checkout, so that they get a whole first period or trial.
func beginAtConsent(c *change.Change, s *resources.Subscription, at time.Time) error {
	neverRan := s.Cycles == 0 && s.SourceOrderID == "" && s.ImportKey == "" && s.PaidThroughAt.IsZero() && s.ClockStoppedAt().IsZero()
	if s.Status != resources.Pending || s.AcceptedAt.IsZero() || !neverRan || !s.NextRunAt.Before(at) || !payments.Chargeable(c, s) {
		return nil
	}
	s.StartsAt = at
	return s.Begin(catalogue.ModelOf(c, s), at)
}
