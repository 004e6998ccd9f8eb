package subscriptions

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// Guard judges a customer's edit or deletion of a record by what it does to their subscriptions,
// whichever fields it sent. Every way in to the shop passes through it, after the rooms have done their work.
// It also notes what later edits are judged by: what a gift came with, and how often.
func Guard(c *change.Change, record schema.Record) error {
	if !c.Who.IsShopper() {
		noteGift(c, record)
		return nil
	}
	if refusal := guardCart(c, record); refusal != nil {
		return refusal
	}
	if o, isOrder := record.(*resources.Order); isOrder && c.Changed(o, "payment_method_id") {
		if s := unit.Get[*resources.Subscription](c, o.SubscriptionID); s != nil && !payments.KeepsPricing(c, s, o.PaymentMethodID) {
			return payments.PricedWhenPaid(s)
		}
	}
	for _, s := range affectedBy(c, record) {
		stored := c.Shop.Trial(c.Context(), c.Who)
		var refusal *problem.Problem
		switch was := unit.Get[*resources.Subscription](stored, s.ID); {
		case was == nil:
			refusal = s.PermitPause(&resources.Subscription{}, catalogue.ModelOf(c, s), c.Now)
		case was.PaymentMethodID != s.PaymentMethodID && !payments.KeepsPricing(c, was, s.PaymentMethodID):
			refusal = payments.PricedWhenPaid(s)
		case was.Status == resources.Draft && was.SourceOrderID == "":
			before, after := outcomeOf(stored, was), outcomeOf(c, s)
			refusal = cmp.Or(judgeDraft(c, s, was, before, after, record), judgePace(c, s, was, after.company), s.PermitPause(was, catalogue.ModelOf(c, s), c.Now))
		default:
			before, after := outcomeOf(stored, was), outcomeOf(c, s)
			refusal = cmp.Or(judge(c, s, before, after, record), judgePace(c, s, was, after.company), s.PermitPause(was, catalogue.ModelOf(c, s), c.Now))
		}
		c.Fail(stored.Result(nil))
		if refusal != nil {
			return refusal
		}
	}
	return nil
}

// judgeDraft holds a subscription that is still being put together only to what the merchant has put in it, and to being deliverable when it starts.
func judgeDraft(c *change.Change, s, was *resources.Subscription, before, after outcome, edited schema.Record) *problem.Problem {
	if s.Status == resources.Cancelled {
		return nil
	}
	if refusal := judgeGifts(before, after, edited); refusal != nil {
		return refusal
	}
	if was.RunsRemaining != nil || len(before.limited) > 0 || !s.EndsAt().Equal(was.EndsAt()) || !was.ShopExpiresAt.IsZero() {
		if refusal := judgeEnd(c, s, before, after); refusal != nil {
			return refusal
		}
	}
	why := cmp.Or(after.obstacles[noShippingAddress], after.obstacles[noDelivery])
	if market := unit.Get[*resources.Market](c, s.MarketID); why == "" && after.obstacles[noAddress] != "" && market != nil && market.TaxRates.ByPlace() {
		why = "the subscription needs an address, as its tax depends on that"
	}
	if why == "" || s.Status == resources.Draft {
		return nil
	}
	return problem.New(problem.Validation, "%s", why)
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
	// Without a way to pay, a pause would last until its customer chose to give one.
	if s.StatusReason == resources.Paused && before.payable && !after.payable && len(catalogue.ModelOf(c, s).PauseDurations) > 0 {
		return problem.Invalid("customer_payment_source", "subscription %s goes on when its pause ends, so its card can be replaced but not removed", s.Number)
	}
	if s.Status == resources.Cancelled {
		return nil // A cancellation that is asked for by name has been allowed by name.
	}
	if refusal := cmp.Or(judgeGifts(before, after, edited), judgeEnd(c, s, before, after), judgeNextRun(s, before, after)); refusal != nil {
		return refusal
	}
	// Stock may be back by the next run. Running out only pauses a subscription or skips a run, so it matters to someone who may not do that.
	model, right := catalogue.ModelOf(c, s), resources.MaySkip
	if model.OutOfStock == resources.StopWithoutStock {
		right = resources.MayPause
	}
	if edited.Kind() != resources.SubscriptionItems || model.Lets(right) {
		delete(after.obstacles, noStock)
	}
	for _, kind := range slices.Sorted(maps.Keys(after.obstacles)) {
		if before.obstacles[kind] == "" {
			return problem.New(problem.Validation, "%s", after.obstacles[kind])
		}
	}
	return nil
}

func judgeGifts(before, after outcome, edited schema.Record) *problem.Problem {
	if strandedGift(before.company, after.company, edited.Head().ID) != nil {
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

func judgeNextRun(s *resources.Subscription, before, after outcome) *problem.Problem {
	if before.inArrears && s.Status == resources.Active && after.cycles == before.cycles && after.nextRun.After(before.nextRun) {
		return problem.New(problem.Validation, "the next order is for a payment that did not go through, so it cannot be put off")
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
