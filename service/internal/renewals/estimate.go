package renewals

import (
	"context"
	"math"
	"time"

	"rondo/resources"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/store"
)

// estimatedFrom are the fields that an estimate reads.
var estimatedFrom = []string{"id", "status", "frequency", "next_run_at", "resume_at", "pause_at", "expires_at", "cancel_at", "runs_remaining"}

// EstimateOrders says about how many orders a forecast of some days would have, from the schedules alone. That is far quicker than making it.
func EstimateOrders(ctx context.Context, shop *change.Shop, who access.Caller, days int) (int64, error) {
	now := shop.Look(ctx).Now
	until, perDay, orders := now.AddDate(0, 0, days), map[string]float64{}, 0.0
	for page, err := range store.Pages(ctx, shop.DB.Store, store.Query{Kind: resources.Subscriptions, Where: liveFor(who), Only: estimatedFrom, Limit: 1000}) {
		if err != nil {
			return 0, err
		}
		for _, s := range schema.Typed[*resources.Subscription](page) {
			if _, known := perDay[s.Frequency]; !known {
				perDay[s.Frequency] = runsPerDay(s.Frequency, now)
			}
			orders += runsBetween(s, now, until, perDay[s.Frequency])
		}
	}
	return int64(orders), nil
}

// runsPerDay goes by the next few dates of a frequency.
func runsPerDay(text string, now time.Time) float64 {
	const sample = 200
	frequency, err := schedule.Parse(text)
	if err != nil {
		return 0
	}
	dates := schedule.Schedule{Anchor: now, Frequency: frequency}
	last, count := now, 0.0
	for count < sample && last.Before(now.AddDate(2, 0, 0)) {
		last = dates.After(last)
		count++
	}
	return count / daysBetween(now, last)
}

func runsBetween(s *resources.Subscription, now, until time.Time, perDay float64) float64 {
	from := s.NextRunAt
	if s.Status != resources.Active {
		from = s.ResumeAt
	}
	until = resources.Earliest(until, s.EndsAt())
	if s.ResumeAt.IsZero() {
		until = resources.Earliest(until, s.PauseAt)
	}
	if !resources.Reached(from, until) {
		return 0
	}
	runs := 1 + math.Floor(perDay*max(min(daysBetween(from, until), daysBetween(now, until)), 0))
	if s.RunsRemaining != nil {
		return min(runs, float64(*s.RunsRemaining))
	}
	return runs
}

func daysBetween(from, to time.Time) float64 { return float64(to.Unix()-from.Unix()) / (24 * 60 * 60) }
