package ledger

import (
	"math"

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
		ID: c.Shop.DB.NewID(), At: c.Now, Goods: edited.Held(edited.ID), Quantity: edited.Quantity, NewPlan: newPlan, KeepShipped: c.Who.IsShopper(),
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
	return Read(c, s).Holdings().Prorate(wanted), nil
}
