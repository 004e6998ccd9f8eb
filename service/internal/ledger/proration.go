package ledger

import (
	"math"
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// Prorate works out what it costs, or gives back, to have an item as it has been edited from now on. after is
// its subscription as the edit would leave it. With another frequency, a new period starts now.
func Prorate(c *change.Change, s, after *resources.Subscription, edited *resources.SubscriptionItem, newPlan bool) (holding.Proration, error) {
	model, offered := catalogue.ModelOf(c, s), discounts(c, s)
	wanted := holding.Change{
		ID: c.Shop.DB.NewID(), At: c.Now, Goods: edited.Held(edited.ID), Quantity: edited.Quantity, NewPlan: newPlan, KeepShipped: c.Who.IsShopper(), Cron: after.Cron(),
		Discounted: func(installment, amount int64) int64 {
			if installment == 0 { // It is no run, so only a percentage that goes on for good is taken off it.
				return lessPercentages(after, offered, &edited.Goods, amount, s.Installment(), math.MaxInt32)
			}
			return lessPercentages(after, offered, &edited.Goods, amount, installment)
		},
	}
	var err error
	if after.Frequency == s.Frequency {
		wanted.Period, err = after.RegularPeriod(model)
	} else {
		restarted := *after
		err = restarted.StartPeriod(model, c.Now)
		wanted.Restart = restarted.NextRunAt
	}
	if err != nil {
		return holding.Proration{}, err
	}
	book := Read(c, s)
	held := book.Holdings()
	book.keepTrialRate(c, s, held)
	wanted.Undone = slices.DeleteFunc(book.whole(), func(h holding.Holding) bool { return held.Has(h.ID) })
	p := held.Prorate(wanted)
	p.KeptAddOn = c.Who.IsShopper() && len(p.Credits) > 0 && book.sentMoreFree(c, edited)
	return p, nil
}

// keepTrialRate gives a trial the period that its worth was worked out by, once the next run has moved to a month of another length.
func (b Book) keepTrialRate(c *change.Change, s *resources.Subscription, held holding.List) {
	for _, line := range b.Lines {
		i := slices.IndexFunc(held, func(h holding.Holding) bool { return h.ID == line.ID })
		if i < 0 || line.Entry.Trial == 0 || line.Entry.To.Equal(s.NextRunAt) {
			continue
		}
		then := *s
		then.Anchor, then.NextRunAt, then.InTrial, then.Owes, then.Restarted = line.Entry.To, line.Entry.To, true, false, false
		regular, err := then.RegularPeriod(catalogue.ModelOf(c, s))
		c.Fail(err)
		held[i].Period = regular
	}
}

// sentMoreFree reports whether an item came, in time that is not over, with free add-ons that were shipped, and that it would not have as it is edited.
func (b Book) sentMoreFree(c *change.Change, edited *resources.SubscriptionItem) bool {
	for _, parent := range b.Lines {
		if parent.Entry == nil || parent.Entry.ItemID != edited.ID || !parent.Entry.To.After(c.Now) || !b.counts(parent.OrderID) {
			continue
		}
		sent := map[string]int64{}
		for _, line := range b.Lines {
			if line.OrderID == parent.OrderID && line.Free() && !line.DoNotShip && catalogue.OffersAddOn(c, &parent.Goods, line.PlanID) {
				sent[line.PlanID] += line.Quantity
			}
		}
		for planID, units := range sent {
			if edited.Quantity < min(units, parent.Quantity) || !catalogue.OffersAddOn(c, &edited.Goods, planID) {
				return true
			}
		}
	}
	return false
}
