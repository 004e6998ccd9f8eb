package subscriptions

import (
	"maps"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Guard judges a customer's edit or deletion of a record by what it does to their subscriptions,
// whichever fields it sent. Every way in to the shop passes through it, after the rooms have done their work.
func Guard(c *change.Change, record schema.Record) error {
	if !c.Who.IsShopper() {
		return nil
	}
	for _, s := range affectedBy(c, record) {
		stored := c.Shop.Trial(c.Context(), c.Who)
		was := unit.Get[*resources.Subscription](stored, s.ID)
		// One that is new, or that its customer is still putting together, has nothing to be held to.
		if was == nil || was.Status == resources.Draft && was.SourceOrderID == "" && s.EndsAt().Equal(was.EndsAt()) {
			c.Fail(stored.Result(nil))
			continue
		}
		refusal := judge(c, s, outcomeOf(stored, was), outcomeOf(c, s), record)
		c.Fail(stored.Result(nil))
		if refusal != nil {
			return refusal
		}
	}
	return nil
}

func affectedBy(c *change.Change, record schema.Record) []*resources.Subscription {
	switch r := record.(type) {
	case *resources.Subscription:
		return []*resources.Subscription{r}
	case *resources.SubscriptionItem:
		return unit.All[*resources.Subscription](c, "id", r.SubscriptionID)
	case *resources.Address:
		return unit.All[*resources.Subscription](c, "id", r.SubscriptionID)
	case *resources.CustomerPaymentSource:
		return unit.All[*resources.Subscription](c, "customer_payment_source_id", r.ID)
	}
	return nil
}

func judge(c *change.Change, s *resources.Subscription, before, after outcome, edited schema.Record) *problem.Problem {
	if after.owes && before.payable && !after.payable {
		return problem.Invalid("customer_payment_source", "subscription %s still has something to pay, so its card can be replaced but not removed", s.Number)
	}
	if s.Status == resources.Cancelled {
		return nil // A cancellation that is asked for by name has been allowed by name.
	}
	if refusal := judgeGifts(before, after); refusal != nil {
		return refusal
	}
	if refusal := judgeEnd(c, s, before, after); refusal != nil {
		return refusal
	}
	// Stock may be back by the next run. Running out only pauses a subscription, so it matters to someone who may not pause.
	if edited.Kind() != resources.SubscriptionItems || catalogue.ModelOf(c, s).Lets(resources.MayPause) {
		delete(after.obstacles, noStock)
	}
	for _, kind := range slices.Sorted(maps.Keys(after.obstacles)) {
		if before.obstacles[kind] == "" {
			return problem.New(problem.Validation, "%s", after.obstacles[kind])
		}
	}
	return nil
}

func judgeGifts(before, after outcome) *problem.Problem {
	if after.giftsAlone > before.giftsAlone {
		return problem.New(problem.Unauthorized, "that would leave only what the shop has given; cancel the subscription instead")
	}
	for id, units := range after.gifts {
		if units > before.gifts[id] && before.runs[id] > 0 {
			return problem.New(problem.Unauthorized, "that would send more of what the shop has given, and only the shop can add to that")
		}
	}
	for id, less := range after.spared {
		if was, had := before.spared[id]; had && less > was {
			return problem.New(problem.Unauthorized, "the shop set your price for the present plan, so only the shop can move it to one that costs more")
		}
	}
	return nil
}

func judgeEnd(c *change.Change, s *resources.Subscription, before, after outcome) *problem.Problem {
	for field, dates := range map[string][2]time.Time{"expires_at": {s.ShopExpiresAt, s.ExpiresAt}, "cancel_at": {s.ShopCancelAt, s.CancelAt}} {
		if shops, own := dates[0], dates[1]; !shops.IsZero() && !resources.Reached(own, shops) {
			return problem.New(problem.Unauthorized, "the shop has set this subscription to end on %s, and only the shop can put that off", shops.Format(time.DateOnly)).At(field)
		}
	}
	what := ""
	if after.lastRun < before.lastRun || !resources.Earliest(before.endsAt, after.endsAt).Equal(before.endsAt) {
		what = "end the subscription sooner"
	}
	for id, runs := range before.limited {
		if after.runs[id] > runs {
			what = "keep an item for longer than the shop has set"
		}
	}
	if what == "" || catalogue.ModelOf(c, s).Lets(resources.MayCancel) {
		return nil
	}
	return problem.New(problem.Unauthorized, "that would %s, and the shop's customer_actions do not include %s", what, resources.MayCancel)
}
