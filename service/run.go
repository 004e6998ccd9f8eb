package service

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// cycle is a subscription, and a run of it that is to get an order.
type cycle struct {
	s   *resources.Subscription
	run *resources.Run
}

// openCycle records the next cycle. It returns none if that was missed.
func (c *change) openCycle(s *resources.Subscription) ([]cycle, error) {
	return c.openOrMiss(s, c.ancestorEnds(s, c.Now))
}

// missOverdue records the cycles that fell due while a subscription was active, now that it stops without having run them.
func (c *change) missOverdue(s *resources.Subscription, stopsAt time.Time) {
	for c.Result(nil) == nil && s.RunDue(c.Now) && s.NextRunAt.Before(stopsAt) {
		_, err := c.openOrMiss(s, true)
		c.Fail(err)
	}
}

func (c *change) openOrMiss(s *resources.Subscription, overtaken bool) ([]cycle, error) {
	run, err := s.OpenCycle(c.termsOf(s), c.Now)
	if err != nil {
		return nil, err
	}
	if overtaken && run.Status != resources.RunAborted {
		run.Miss("the subscription, or one above it, stopped before the cycle was run")
	}
	if c.foresight == nil {
		c.Insert(run)
	}
	if run.Status == resources.RunAborted {
		c.emit(run, "abort")
		return nil, nil
	}
	c.emit(run, "create")
	run.Start(c.Now)
	c.emit(run, "start")
	c.followPrices(s)
	return []cycle{{s, run}}, nil
}

// runCycle runs the cycle that is due, with those that can share its order.
func (c *change) runCycle(s *resources.Subscription) error {
	cycles, err := c.openCycle(s)
	if len(cycles) == 0 {
		return err
	}
	if cycles, err = c.gather(cycles[0]); err != nil {
		return err
	}
	var filled draft
	for _, next := range cycles {
		tried, obstacle := c.draftTarget(append(slices.Clip(filled.cycles), next))
		if obstacle == nil {
			filled = tried
			continue
		}
		c.failRun(next.s, next.run, resources.Unfulfillable, obstacle.Error())
		if err := c.deactivate(next.s, resources.Unfulfillable, c.Now); err != nil {
			return err
		}
	}
	if filled.order != nil {
		c.renew(filled)
	}
	return nil
}

// runNow runs the next cycle by itself. If it cannot be filled, whoever asked is told why, and nothing changes.
func (c *change) runNow(s *resources.Subscription) error {
	if c.held() {
		return ErrHeld
	}
	if err := s.CheckRunNow(c.Now); err != nil {
		return err
	}
	if c.ancestorEnds(s, s.NextRunAt) || c.ancestorEnds(s, c.Now) {
		return problem.Invalid("_run_now", "a subscription above this one ends before its next run")
	}
	if c.who.IsShopper() && slices.ContainsFunc(c.itemsOf(s), func(i *resources.SubscriptionItem) bool { return i.Plan().Metered }) {
		return problem.New(problem.Unauthorized, "only the shop can bill usage early").At("_run_now")
	}
	c.emit(s, "run_now")
	for {
		cycles, err := c.openCycle(s)
		if err != nil {
			return err
		}
		if len(cycles) > 0 {
			d, obstacle := c.draftTarget(cycles)
			if obstacle != nil {
				return problem.Invalid("_run_now", "%v", obstacle)
			}
			c.renew(d)
			return nil
		}
	}
}

// renew makes the order of a draft, and places it.
func (c *change) renew(d draft) {
	order, first := d.order, d.cycles[0].s
	for _, each := range d.cycles {
		each.s.NoteDiscounts(slices.DeleteFunc(slices.Clone(d.lines), func(l *resources.LineItem) bool { return l.SubscriptionID != each.s.ID }))
		for _, item := range c.itemsOf(each.s) {
			if item.Counts() {
				each.run.Counted = append(each.run.Counted, item.ID)
			}
		}
	}
	c.bill(d.lines...)
	if c.foresight != nil {
		c.foresight(d)
		for _, each := range d.cycles {
			c.renewed(each.s, each.run)
		}
		return
	}
	c.insertTarget(d, first)
	for _, each := range d.cycles {
		each.run.TargetOrderID, each.run.Joined, each.s.UnpaidOrderID = order.ID, each.s != first, order.ID
		order.OpenRuns = append(order.OpenRuns, each.run.ID)
	}
	if first.PlaceTargetOrder {
		c.takeStock(d.lines)
		c.chargeRenewal(order)
	} else {
		c.completeRuns(order)
	}
}

func (c *change) insertTarget(d draft, payer *resources.Subscription) {
	d.order.Number = c.number(resources.Orders)
	c.Insert(d.order)
	for _, line := range d.lines {
		line.OrderID = d.order.ID
		c.Insert(line)
	}
	c.copyAddresses(&d.order.Destination, d.order.ID, "")
	c.emit(d.order, "create")
	c.payAs(d.order, payer)
}

// chargeRenewal places a target order, now or when its gateway has answered.
func (c *change) chargeRenewal(o *resources.Order) {
	c.place(o)
	if a := unit.Get[*resources.PaymentAttempt](c, o.AttemptID); a != nil {
		a.Renewal = true
	}
}

// renewed counts a paid run. Items that have run out leave, and with the last of them the subscription ends.
func (c *change) renewed(s *resources.Subscription, run *resources.Run) {
	s.CloseCycle()
	last := s.Renewed(run, c.Now)
	c.emit(s, "last_run_succeeded")
	c.tell(s, resources.Email{Letter: resources.RenewedLetter, OrderID: run.TargetOrderID})
	if run.Counted != nil {
		if changes := c.countItems(s, run.Counted, run.ScheduledAt); len(changes) > 0 {
			c.emit(s, "update").Changes = changes
		}
		last = last || len(c.itemsOf(s)) == 0
	}
	if last {
		c.cancel(s, resources.Completed)
	}
}

// failRun takes nil for a subscription that has been deleted.
func (c *change) failRun(s *resources.Subscription, run *resources.Run, cause resources.Reason, message string) {
	c.reportFailure(s, run, cause, message)
	if s != nil {
		s.RunFailed(c.Now)
		c.emit(s, "last_run_failed").Because(message)
	}
}

// reportFailure marks a run as failed and tells the merchant, without counting it against its subscription.
func (c *change) reportFailure(s *resources.Subscription, run *resources.Run, cause resources.Reason, message string) {
	run.Fail(cause, message, c.Now)
	c.emit(run, "fail").Because(message)
	if s != nil {
		c.tell(s, resources.Email{Letter: resources.RunFailedLetter, OrderID: run.TargetOrderID, Detail: message})
	}
}
