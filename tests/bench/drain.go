package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os/exec"
	"time"

	"golang.org/x/sync/errgroup"

	"rondo/fixtures"
	"rondo/service/unit"
)

// drained is the figures of one drain.
type drained struct {
	took          time.Duration
	rate, peakMiB float64
	reads, writes timings
}

func (b *bench) drains(ctx context.Context) error {
	small, err := b.drain(ctx, b.size/10, false)
	if err != nil {
		return err
	}
	floor, err := b.floor(ctx)
	if err != nil {
		return err
	}
	large, err := b.drain(ctx, b.size, false)
	if err != nil {
		return err
	}
	b.offlineRate = large.rate
	report("Rate against the floor (at least 0.5)", "%.2f %s", large.rate/floor, judge(large.rate >= floor/2))
	report("Rate against the small drain (at least 0.8)", "%.2f %s", large.rate/small.rate, judge(large.rate >= 0.8*small.rate))
	report("Peak memory, small and large (at most 256 MiB)", "%.0f and %.0f MiB %s", small.peakMiB, large.peakMiB, judge(large.peakMiB <= 256))
	report("Reads during the drain (p99 under 100 ms)", "p99 %s of %d %s", large.reads.at(99), len(large.reads), judge(large.reads.at(99) < 100*time.Millisecond))
	report("Writes during the drain (none fails)", "p99 %s, slowest %s, of %d", large.writes.at(99), large.writes.at(100), len(large.writes))
	return nil
}

func (b *bench) gatewayDrain(ctx context.Context) error {
	d, err := b.drain(ctx, b.size/5, true)
	if err == nil && b.offlineRate > 0 {
		report("Rate against the offline one (at least 0.5)", "%.2f %s", d.rate/b.offlineRate, judge(d.rate >= b.offlineRate/2))
	}
	return err
}

// drain times a server from its start to the last webhook, while one client reads and another writes.
func (b *bench) drain(ctx context.Context, n int, byCard bool) (d drained, err error) {
	s, err := b.openShop(ctx, byCard)
	defer s.close()
	if err != nil {
		return d, err
	}
	if err := s.seed(ctx, n, allDue()); err != nil {
		return d, err
	}
	began := time.Now()
	if err := s.start(ctx); err != nil {
		return d, err
	}
	clients, failed := errgroup.WithContext(ctx)
	repeat := func(into *timings, pause time.Duration, request func(sub seeded) (time.Duration, error)) {
		clients.Go(func() error {
			for s.endpoints.arrived() < n && unit.Pause(failed, pause) == nil {
				took, err := request(s.seeded[rand.IntN(n)])
				if *into = append(*into, took); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	repeat(&d.reads, 25*time.Millisecond, func(sub seeded) (time.Duration, error) {
		return s.timed(ctx, http.MethodGet, "/api/order_subscriptions/"+sub.id+"?include=order_subscription_items", nil)
	})
	repeat(&d.writes, 100*time.Millisecond, func(sub seeded) (time.Duration, error) {
		edit := fixtures.Fields{"reference": fmt.Sprint(rand.Int())}
		return s.timed(ctx, http.MethodPatch, "/api/order_subscriptions/"+sub.id, fixtures.Body("order_subscriptions", sub.id, edit))
	})
	if err := clients.Wait(); err != nil {
		return d, err
	}
	d.took = time.Since(began)
	d.rate = float64(n) / d.took.Seconds()
	cpu, cpuErr := s.cpu()
	if d.peakMiB, err = peakMiB(s.server); err != nil || cpuErr != nil {
		return d, errors.Join(err, cpuErr)
	}
	payment := map[bool]string{false: "offline", true: "through a gateway that takes " + gatewayDelay.String()}[byCard]
	report(fmt.Sprintf("%d due, %s", n, payment), "%.0f a second, in %s; Rondo used %s of CPU", d.rate, d.took.Round(100*time.Millisecond), cpu)
	return d, s.check(ctx, n, byCard)
}

// check makes sure that the speed was not bought with a lost or a double renewal.
func (s *shop) check(ctx context.Context, n int, byCard bool) error {
	s.server.Stop()
	output, err := exec.CommandContext(ctx, s.binary, append([]string{"verify"}, s.flags()...)...).CombinedOutput()
	var subscriptions, runs, orders int
	_, scanErr := fmt.Sscanf(string(output), "Checked %d subscriptions, %d runs and %d orders", &subscriptions, &runs, &orders)
	if err != nil || scanErr != nil || runs != n || orders != n+1 || byCard && len(s.endpoints.charged) != n+1 {
		return fmt.Errorf("%d renewals were not done once each: %d keys, and rondo verify says: %.1000s", n, len(s.endpoints.charged), output)
	}
	return nil
}
