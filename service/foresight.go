package service

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/unit"
)

// maxForesight bounds the steps of a preview, which an hourly relative could make endless.
const maxForesight = 50_000

// UpcomingRuns returns up to n coming runs of a subscription, as the workers will do them if every one is paid and in stock.
func (s *Service) UpcomingRuns(ctx context.Context, who access.Caller, id string, n int) ([]*resources.UpcomingRun, error) {
	if _, err := s.Get(ctx, who, resources.Subscriptions, id); err != nil {
		return nil, err
	}
	c := s.begin(s.db.Sketch(ctx), access.System)
	subject, now, steps := unit.Get[*resources.Subscription](c, id), c.Now, 0
	if subject == nil {
		return nil, c.Result(notFound(resources.Subscriptions, id))
	}
	var runs []*resources.UpcomingRun
	err := c.foresee(c.circleOf(subject, false), func(time.Time) bool {
		steps++
		return len(runs) < n && !subject.DueAt.IsZero() && steps < maxForesight
	}, func(d draft) {
		if slices.ContainsFunc(d.cycles, func(each cycle) bool { return each.s == subject }) {
			run := resources.NewUpcomingRun(d.order, d.lines, c.Now)
			run.ID, run.SubscriptionID, run.CreatedAt, run.UpdatedAt = id+"-"+strconv.FormatInt(subject.Cycles, 10), id, now, now
			runs = append(runs, run)
		}
	})
	return runs[:min(n, len(runs))], c.Result(err)
}

// circleOf returns a subscription with those that can change its future: the ones above it, and any
// that it may share an order with. With below, it also has those whose future they can change.
func (c *change) circleOf(s *resources.Subscription, below bool) []*resources.Subscription {
	circle, seen := []*resources.Subscription{s}, map[string]bool{s.ID: true}
	for i := 0; i < len(circle); i++ {
		member := circle[i]
		near := unit.All[*resources.Subscription](c, "id", member.ParentID)
		if !seen[member.CustomerID] && c.termsOf(member).GroupSameDay {
			seen[member.CustomerID], near = true, append(near, unit.All[*resources.Subscription](c, "customer_id", member.CustomerID)...)
		}
		if below {
			near = append(near, unit.All[*resources.Subscription](c, "parent_subscription_id", member.ID)...)
		}
		for _, other := range near {
			if other.Status != resources.Cancelled && !seen[other.ID] {
				seen[other.ID], circle = true, append(circle, other)
			}
		}
	}
	slices.SortFunc(circle, func(a, b *resources.Subscription) int { return strings.Compare(a.ID, b.ID) })
	return circle
}

// foresee advances a circle through time, in memory, for as long as more allows.
// It spoils the change for anything else. An order that is unpaid now is taken as paid.
func (c *change) foresee(circle []*resources.Subscription, more func(next time.Time) bool, each func(draft)) error {
	defer func(now time.Time) { c.Now = now }(c.Now)
	c.rehearsal, c.byHand, c.foresight = true, true, each
	for _, s := range circle {
		s.ParkedBy, s.RenewalAlertPeriod = "", 0
		if unpaid := unit.Get[*resources.Order](c, s.UnpaidOrderID); unpaid != nil {
			c.completeRuns(unpaid)
		}
	}
	for c.Result(c.Context().Err()) == nil {
		var next time.Time
		for _, s := range circle {
			s.Derive()
			next = resources.Earliest(next, s.DueAt)
		}
		if next.IsZero() || next.Year() > 9999 || !more(next) {
			return nil
		}
		if next.After(c.Now) {
			c.Now = next
		}
		for _, s := range circle {
			if err := c.advance(s); err != nil {
				return err
			}
		}
	}
	return c.Context().Err()
}
