package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"
	"time"

	"rondo/fixtures"
	"rondo/service/unit"
)

const queryRounds = 500

type query struct {
	name string
	path func(s *shop, sub seeded) string
}

var queries = []query{
	{"A customer's subscriptions with items", func(_ *shop, sub seeded) string {
		return "/api/customers/" + sub.customerID + "/order_subscriptions?include=order_subscription_items"
	}},
	{"By source_order_id", func(_ *shop, sub seeded) string {
		return "/api/order_subscriptions?filter[q][source_order_id_eq]=" + sub.sourceOrderID
	}},
	{"By customer_email", func(_ *shop, sub seeded) string {
		return "/api/order_subscriptions?filter[q][customer_email_eq]=" + sub.email
	}},
	{"By status, sorted on next_run_at", func(*shop, seeded) string {
		return "/api/order_subscriptions?filter[q][status_eq]=active&sort=next_run_at&page[after]="
	}},
	{"A page[after] page, anywhere in that list", func(s *shop, sub seeded) string {
		nextRun := s.One("/api/order_subscriptions/" + sub.id).Text("next_run_at")
		list := "/api/order_subscriptions?filter[q][status_eq]=active&sort=next_run_at&page[after]="
		_, after, _ := strings.Cut(s.Get(list + "&filter[q][next_run_at_gteq]=" + nextRun).Links["next"], "page%5Bafter%5D=")
		return list + after
	}},
}

// queries keeps both shops up and takes turns between them, so that the machine's noise falls on both.
func (b *bench) queries(ctx context.Context) error {
	var shops [2]*shop
	for i, n := range []int{b.size / 10, b.size * 10} {
		s, err := b.openShop(ctx, setup{program: b.binary, topic: onPlacing})
		defer s.close()
		if err != nil {
			return err
		}
		tomorrow := time.Now().UTC().Truncate(time.Minute).AddDate(0, 0, 1)
		if err := s.seed(ctx, n, func(i int) time.Time { return tomorrow.Add(time.Duration(i*7919%40_000) * time.Minute) }); err != nil {
			return err
		}
		if shops[i] = s; s.start(ctx) != nil {
			return errors.New(s.server.Output())
		}
	}
	for _, q := range queries {
		var took [2]timings
		for round := range 2 * queryRounds {
			s := shops[round%2]
			d, err := s.timed(ctx, http.MethodGet, q.path(s, s.seeded[rand.IntN(len(s.seeded))]), nil)
			if took[round%2] = append(took[round%2], d); err != nil || s.Err != nil {
				return errors.Join(err, s.Err)
			}
		}
		ratio := float64(took[1].at(50)) / float64(took[0].at(50))
		report(q.name+" (at most 1.5)", "median %s at %d, %s at %d: %.2f %s", took[0].at(50), b.size/10, took[1].at(50), b.size*10, ratio, judge(ratio <= 1.5))
	}
	shops[0].server.Stop()
	if err := shops[1].idle(ctx); err != nil {
		return err
	}
	return shops[1].punctuality(ctx)
}

func (s *shop) idle(ctx context.Context) error {
	const rest = 30 * time.Second
	before, err := s.cpu()
	if err := errors.Join(err, unit.Pause(ctx, rest)); err != nil {
		return err
	}
	after, err := s.cpu()
	share := 100 * float64(after-before) / float64(rest)
	report(fmt.Sprintf("Idle with %d subscriptions (under 2%% of a core)", len(s.seeded)), "%.2f%% %s", share, judge(share < 2))
	return err
}

// punctuality moves some runs to instants spread over the next seconds, and times their webhooks.
func (s *shop) punctuality(ctx context.Context) error {
	const runs = 100
	first, due := time.Now().Add(5*time.Second), map[string]time.Time{}
	for i, sub := range s.seeded[:runs] {
		due[sub.email] = first.Add(time.Duration(i) * 237 * time.Millisecond).Truncate(time.Millisecond)
		s.Update(&fixtures.Resource{Identifier: fixtures.Identifier{Type: "order_subscriptions", ID: sub.id}}, fixtures.Fields{"next_run_at": due[sub.email]})
	}
	if s.Err != nil {
		return s.Err
	}
	if err := s.server.Until(func() bool { return s.endpoints.arrived() == runs || ctx.Err() != nil }); err != nil || ctx.Err() != nil {
		return errors.Join(err, ctx.Err())
	}
	var late timings
	for email, at := range due {
		late = append(late, s.endpoints.placed[email].Sub(at))
	}
	report("From next_run_at to the webhook, idle (p99 under 2 s)", "median %s, p99 %s %s", late.at(50), late.at(99), judge(late.at(99) < 2*time.Second))
	return nil
}
