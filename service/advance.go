package service

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// maxSteps is how many steps of one subscription, such as missed cycles, a worker commits at once. It stays due for the rest.
const maxSteps = 50

// advanceAll does what is due for a batch of subscriptions, in one commit.
func (c *change) advanceAll(ids []string) error {
	subscriptions := unit.All[*resources.Subscription](c, "id", ids...)
	c.fetchForRuns(slices.DeleteFunc(slices.Clone(subscriptions), func(s *resources.Subscription) bool { return !s.RunDue(c.Now) }))
	for _, s := range subscriptions {
		if err := c.advance(s); err != nil {
			return err
		}
	}
	return nil
}

// fetchForRuns reads what a batch of renewals needs, with one query for each kind.
func (c *change) fetchForRuns(subscriptions []*resources.Subscription) {
	var grouping, ids, addresses, cards, skus, members []string
	for _, s := range subscriptions {
		if c.termsOf(s).GroupSameDay {
			grouping = append(grouping, s.CustomerID)
		}
	}
	for _, s := range slices.Concat(subscriptions, unit.All[*resources.Subscription](c, "customer_id", grouping...)) {
		ids, addresses = append(ids, s.ID), append(addresses, s.ShippingAddressID, s.BillingAddressID)
		cards = append(cards, s.WalletEntryID)
	}
	for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", ids...) {
		if skus = append(skus, item.SKUID); item.Plan().Group != "" {
			members = append(members, unit.Get[*resources.Subscription](c, item.SubscriptionID).CustomerID)
		}
	}
	c.Fetch(resources.Memberships, "customer_id", members...)
	c.Fetch(resources.Addresses, "id", addresses...)
	c.Fetch(resources.CustomerPaymentSources, "id", cards...)
	c.Fetch(resources.SKUs, "id", skus...)
	c.Fetch(resources.StockItems, "sku_id", skus...)
}

// advance does what is due for one subscription. Each step changes it, so the
// commit is guarded by its version, and a second worker finds nothing due.
func (c *change) advance(s *resources.Subscription) error {
	if c.held() {
		return nil
	}
	if c.termsOf(s).AutomaticRuns {
		s.ParkedBy = ""
	}
	if err := c.endAncestors(s); err != nil {
		return err
	}
	for steps := 0; steps < maxSteps || c.byHand; steps++ {
		step, at := s.Due(c.Now)
		if step == resources.NoStep || c.park(s, step) {
			break
		}
		if err := c.takeDueStep(s, step, at); err != nil {
			return err
		}
	}
	return nil
}

// park takes a run or a retry out of the workers' hands if the model wants it started by hand.
func (c *change) park(s *resources.Subscription, step resources.Step) bool {
	charges := step == resources.RetryStep || step == resources.RunStep && !s.Stopping(c.Now)
	if !charges || c.byHand || c.termsOf(s).AutomaticRuns {
		return false
	}
	s.ParkedBy = s.ModelID
	c.notify(s)
	return true
}

func (c *change) takeDueStep(s *resources.Subscription, step resources.Step, at time.Time) error {
	switch step {
	case resources.RunStep:
		return c.runCycle(s)
	case resources.EndStep:
		c.cancel(s, s.Ending())
	case resources.PauseStep:
		if s.PauseAt = (time.Time{}); s.Status != resources.Draft {
			return c.deactivate(s, resources.Paused, at)
		}
	case resources.ResumeStep:
		if s.ResumeAt = (time.Time{}); s.Status == resources.Inactive {
			return c.activate(s, at)
		}
	case resources.RetryStep:
		return c.retryOnSchedule(s)
	default:
		c.notify(s)
	}
	return nil
}

func (c *change) notify(s *resources.Subscription) {
	switch {
	case s.NextRunAt.Add(-time.Duration(s.RenewalAlertPeriod) * time.Hour).After(c.Now):
	case c.ancestorEnds(s, s.NextRunAt):
		s.NoticeFor = s.NextRunAt
	case s.Notify(c.Now):
		c.emit(s, "renewal").Because("at " + schema.FormatTime(s.NextRunAt))
		c.tell(s, resources.Email{Letter: resources.RenewalComingLetter, RunAt: s.NextRunAt})
	}
}
