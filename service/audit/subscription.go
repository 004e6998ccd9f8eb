package audit

import (
	"maps"
	"time"

	"rondo/resources"
	"rondo/service/unit"
)

// subscriptions checks that no cycle is lost or run twice, and that the next one will be found.
func (in *inspection) subscriptions(ids []string) {
	in.ledgers(ids)
	in.Fetch(resources.Runs, "order_subscription_id", ids...)
	in.Fetch(resources.SubscriptionItems, "order_subscription_id", ids...)
	for _, s := range unit.All[*resources.Subscription](in, "id", ids...) {
		runs := unit.All[*resources.Run](in, "order_subscription_id", s.ID)
		in.skips(s, runs)
		in.oneOffs(s)
		in.stopped(s)
		in.successor(s)
		in.promisedDiscount(s)
		var completed int64
		cycles, dates := map[int64]bool{}, map[time.Time]*resources.Run{}
		for _, run := range runs {
			cycles[run.Cycle] = run.Cycle >= 1 && run.Cycle <= s.Cycles
			in.require(cycles[run.Cycle], s, "has a run for cycle %d, but counts %d cycles", run.Cycle, s.Cycles)
			if run.Chosen { // The schedule starts afresh, and can have the dates again that were run early.
				maps.DeleteFunc(dates, func(_ time.Time, earlier *resources.Run) bool { return ranEarly(earlier) })
			}
			if run.Status == resources.RunCompleted {
				in.require(!repeats(run, dates[run.ScheduledAt]), s, "has two orders for %s", run.ScheduledAt.Format(time.RFC3339))
				completed, dates[run.ScheduledAt] = completed+1, run
			}
		}
		in.require(len(cycles) == len(runs) && int64(len(runs)) == s.Cycles, s, "has %d runs for %d cycles", len(runs), s.Cycles)
		in.require(completed == s.Occurrencies, s, "has %d completed runs, but counts %d", completed, s.Occurrencies)
		in.require(s.Status != resources.Active || !s.NextRunAt.IsZero(), s, "is active without a next run")

		in.require(s.RunsRemaining == nil || *s.RunsRemaining > 0 || s.Status == resources.Cancelled, s, "has no runs left, but is %s", s.Status)
		in.usageQuestions(s)
		derived := *s
		derived.Derive()
		in.require(derived.DueAt.Equal(s.DueAt) && derived.AskAt.Equal(s.AskAt), s, "is not due for the workers when its dates say so")
		if s.HookedBy != "" {
			model := unit.Get[*resources.SubscriptionModel](in, s.HookedBy)
			in.require(model != nil && model.WasHooked, s, "waits for a hook that no worker asks")
		}
		if unpaid := unit.Get[*resources.Order](in, s.UnpaidOrderID); s.PastDue || s.UnpaidOrderID != "" {
			in.require(unpaid != nil && unpaid.Status == resources.OrderPending && (s.PastDue || unpaid.Paying()), s, "waits for an order that no one will charge")
			in.require(unpaid == nil || unpaid.Paying() || in.willEnd(s), s, "is past due, with no retry and no end")
		}
	}
}

// willEnd reports whether something is set to happen to a subscription that is past due, or its model has let it wait.
func (in *inspection) willEnd(s *resources.Subscription) bool {
	model := unit.Get[*resources.SubscriptionModel](in, s.ModelID)
	return !s.NextRetryAt.IsZero() || !s.GiveUpAt.IsZero() || model != nil && model.WasHolding || !in.migrated()
}

// runs checks that each run has the order that its status speaks of.
func (in *inspection) runs(ids []string) {
	runs := unit.All[*resources.Run](in, "id", ids...)
	targets := make([]string, len(runs))
	var ruled []string
	for i, run := range runs {
		targets[i] = run.TargetOrderID
		if run.Ruling != nil {
			ruled = append(ruled, run.TargetOrderID)
		}
	}
	in.Fetch(resources.LineItems, "order_id", ruled...)
	in.Fetch(resources.Orders, "id", targets...)
	in.Fetch(resources.Events, "resource_id", ids...)
	for _, run := range runs {
		order := unit.Get[*resources.Order](in, run.TargetOrderID)
		in.ruled(run, order)
		switch run.Status {
		case resources.RunCompleted:
			in.require(order != nil, run, "is completed without an order")
			in.announced(run, "complete")
		case resources.RunInProgress, resources.RunPending:
			in.require(order != nil && order.Paying(), run, "is under way without a payment attempt")
		default:
			in.require(order == nil || order.PlacedAt.IsZero(), run, "is %s, but its order was placed", run.Status)
		}
	}
}

// repeats reports whether a run is for the same period as an earlier one with its date, which may be nil.
// If that was run early, and the frequency has changed since, the new schedule can have its date too.
func repeats(run, earlier *resources.Run) bool {
	return earlier != nil && (!ranEarly(earlier) || earlier.Covers.Equal(run.Covers))
}

func ranEarly(run *resources.Run) bool { return run.CreatedAt.Before(run.ScheduledAt) }
