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

// The figures of a drain.
const (
	rate      = "A second"
	cpuEach   = "Rondo's own CPU for each, in microseconds"
	bytesEach = "Bytes that each adds"
	peak      = "Peak memory, in MiB"
	slowRead  = "Milliseconds for a read meanwhile, p99"
	slowWrite = "Milliseconds for a write meanwhile, p99"
)

func (b *bench) drains(ctx context.Context) error {
	m, err := b.inRounds(ctx, fmt.Sprintf("%d renewals that are due at once, paid offline", b.size), func(ctx context.Context, program string) (figures, error) {
		return b.drain(ctx, b.size, setup{program: program, topic: onPlacing})
	})
	if err != nil {
		return err
	}
	b.offlineRate = m.own[rate]
	m.show(rate, b.byStore(target{atLeast: 2, ofRatio: true}, target{atLeast: 1.5, ofRatio: true}))
	m.show(cpuEach, b.byStore(target{atMost: 0.5, ofRatio: true}, target{atMost: 0.6, ofRatio: true}))
	m.show(bytesEach, b.byStore(target{atMost: 5000}, target{atMost: 0.5, ofRatio: true}))
	m.show(peak, target{atMost: 192})
	m.show(slowRead, target{atMost: 100})
	m.show(slowWrite, target{atMost: 100})
	return b.besideOthers(ctx)
}

// besideOthers compares the large drain with a small one, and with the floor.
func (b *bench) besideOthers(ctx context.Context) error {
	var rounds []figures
	for range b.rounds {
		small, err := b.drain(ctx, b.size/10, setup{program: b.binary, topic: onPlacing})
		if err != nil {
			return err
		}
		small["floor"], err = b.floor(ctx)
		if err != nil {
			return err
		}
		rounds = append(rounds, small)
	}
	m := medianOf(rounds)
	report(fmt.Sprintf("Against the rate at %d", b.size/10), "%.2f times %.0f (at least 0.8 times) %s", b.offlineRate/m[rate], m[rate], judge(b.offlineRate >= 0.8*m[rate]))
	report("Against the floor", "%.2f times %.0f", b.offlineRate/m["floor"], m["floor"])
	return nil
}

// everyEvent weighs a renewal whose webhook takes every topic.
func (b *bench) everyEvent(ctx context.Context) error {
	m, err := b.inRounds(ctx, fmt.Sprintf("%d renewals with a * webhook", b.size/10), func(ctx context.Context, program string) (figures, error) {
		return b.drain(ctx, b.size/10, setup{program: program, topic: "*"})
	})
	if err == nil {
		m.show(rate, target{})
		m.show(bytesEach, b.byStore(target{atMost: 15_000}, target{atMost: 0.5, ofRatio: true}))
		m.show(peak, target{atMost: 192})
	}
	return err
}

func (b *bench) gatewayDrain(ctx context.Context) error {
	m, err := b.inRounds(ctx, fmt.Sprintf("%d renewals through a gateway that takes %s", b.size/5, gatewayDelay), func(ctx context.Context, program string) (figures, error) {
		return b.drain(ctx, b.size/5, setup{program: program, topic: onPlacing, byCard: true})
	})
	if err != nil {
		return err
	}
	m.show(rate, target{})
	m.show(cpuEach, target{})
	m.show(peak, target{atMost: 256})
	if share := m.own[rate] / b.offlineRate; b.offlineRate > 0 {
		report("Against the offline rate", "%.2f times (at least 0.5 times) %s", share, judge(share >= 0.5))
	}
	return nil
}

// hookDrain compares a drain whose model has a slow before_run_url with one without, right after it.
func (b *bench) hookDrain(ctx context.Context) error {
	const share = "Percent of the rate without it"
	own := *b
	own.against = "" // An earlier build may have no hooks.
	m, err := own.inRounds(ctx, fmt.Sprintf("%d renewals with a hook that takes %s", b.size/2, gatewayDelay), func(ctx context.Context, program string) (figures, error) {
		with, err := b.drain(ctx, b.size/2, setup{program: program, topic: onPlacing, hooked: true})
		if err != nil {
			return nil, err
		}
		without, err := b.drain(ctx, b.size/2, setup{program: program, topic: onPlacing})
		with[share] = 100 * with[rate] / without[rate]
		return with, err
	})
	if err == nil {
		m.show(rate, target{})
		m.show(share, target{atLeast: 50})
		m.show(cpuEach, target{})
		m.show(peak, target{atMost: 256})
	}
	return err
}

// drain times a server from its start to the last order's webhook.
func (b *bench) drain(ctx context.Context, n int, how setup) (figures, error) {
	s, err := b.openShop(ctx, how)
	defer s.close()
	if err == nil {
		err = s.seed(ctx, n, allDue())
	}
	if err != nil {
		return nil, err
	}
	before, err := s.bytes(ctx)
	began := time.Now()
	if err := errors.Join(err, s.start(ctx)); err != nil {
		return nil, err
	}
	reads, writes, err := s.useUntilDrained(ctx)
	took := time.Since(began)
	cpu, cpuErr := s.cpu()
	mib, peakErr := peakMiB(s.server)
	if err := errors.Join(err, cpuErr, peakErr, s.check(ctx)); err != nil {
		return nil, err
	}
	after, err := s.bytes(ctx)
	return figures{
		rate: float64(n) / took.Seconds(), cpuEach: float64(cpu.Microseconds()) / float64(n), bytesEach: float64(after-before) / float64(n),
		peak: mib, slowRead: milliseconds(reads.at(99)), slowWrite: milliseconds(writes.at(99)),
	}, err
}

// useUntilDrained has one client read subscriptions, and another edit them. Neither may fail.
func (s *shop) useUntilDrained(ctx context.Context) (reads, writes timings, err error) {
	clients, failed := errgroup.WithContext(ctx)
	repeat := func(into *timings, pause time.Duration, request func(sub seeded) (time.Duration, error)) {
		clients.Go(func() error {
			for s.endpoints.arrived() < len(s.seeded) && unit.Pause(failed, pause) == nil {
				took, err := request(s.seeded[rand.IntN(len(s.seeded))])
				*into = append(*into, took)
				if err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	repeat(&reads, 25*time.Millisecond, func(sub seeded) (time.Duration, error) {
		return s.timed(ctx, http.MethodGet, "/api/order_subscriptions/"+sub.id+"?include=order_subscription_items", nil)
	})
	repeat(&writes, 100*time.Millisecond, func(sub seeded) (time.Duration, error) {
		edit := fixtures.Fields{"reference": fmt.Sprint(rand.Int())}
		return s.timed(ctx, http.MethodPatch, "/api/order_subscriptions/"+sub.id, fixtures.Body("order_subscriptions", sub.id, edit))
	})
	err = clients.Wait()
	return reads, writes, err
}

// check makes sure that the speed was not bought with a lost or a double renewal.
func (s *shop) check(ctx context.Context) error {
	n := len(s.seeded)
	s.server.Stop()
	output, err := exec.CommandContext(ctx, s.program, append([]string{"verify"}, s.flags()...)...).CombinedOutput()
	var subscriptions, runs, orders int
	_, scanErr := fmt.Sscanf(string(output), "Checked %d subscriptions, %d runs and %d orders", &subscriptions, &runs, &orders)
	if err != nil || scanErr != nil || runs != n || orders != n+1 || s.byCard && len(s.endpoints.charged) != n+1 || s.hooked && len(s.endpoints.asked) != n {
		return fmt.Errorf("%d renewals were not done once each: %d keys, and rondo verify says: %.1000s", n, len(s.endpoints.charged)+len(s.endpoints.asked), output)
	}
	return nil
}
