package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"

	"rondo/fixtures"
)

const clients = 32

// checkout times _create_subscriptions on orders that are already placed.
func (b *bench) checkout(ctx context.Context) error {
	m, err := b.inRounds(ctx, fmt.Sprintf("_create_subscriptions on %d orders, from %d clients", b.size/50, clients), b.subscribe)
	if err == nil {
		m.show(rate, target{atLeast: 1.5, ofRatio: true})
		m.show(cpuEach, target{})
		m.show(slowAnswer, target{})
	}
	return err
}

const slowAnswer = "Milliseconds for an answer, p99"

func (b *bench) subscribe(ctx context.Context, program string) (figures, error) {
	s, err := b.openShop(ctx, setup{program: program, topic: onPlacing})
	defer s.close()
	if err != nil {
		return nil, err
	}
	if err := s.start(ctx); err != nil {
		return nil, err
	}
	n := b.size / 50
	orders, took := make([]*fixtures.Resource, n), make(timings, n)
	if err := inParallel(n, func(i int) error {
		own := fixtures.NewBuilder(ctx, s.Client)
		orders[i] = own.Update(own.Cart(s.market, fmt.Sprintf("buyer%d@example.com", i), lines...), fixtures.Fields{"_place": true})
		return own.Err
	}); err != nil {
		return nil, err
	}
	cpuBefore, err := s.cpu()
	if err != nil {
		return nil, err
	}
	began := time.Now()
	err = inParallel(n, func(i int) (err error) {
		took[i], err = s.timed(ctx, http.MethodPatch, orders[i].Path(), fixtures.Body("orders", orders[i].ID, fixtures.Fields{"_create_subscriptions": true}))
		return err
	})
	perSecond := float64(n) / time.Since(began).Seconds()
	if made := fmt.Sprint(s.Get("/api/order_subscriptions").Meta["record_count"]); err != nil || made != fmt.Sprint(n+1) {
		return nil, errors.Join(err, fmt.Errorf("there are %s subscriptions, not %d", made, n+1))
	}
	cpu, err := s.cpu()
	return figures{rate: perSecond, cpuEach: float64((cpu - cpuBefore).Microseconds()) / float64(n), slowAnswer: milliseconds(took.at(99))}, err
}

func inParallel(n int, call func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(clients)
	for i := range n {
		group.Go(func() error { return call(i) })
	}
	return group.Wait()
}
