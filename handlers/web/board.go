package web

import (
	"context"
	"errors"
	"sync"
	"time"

	"rondo/resources"
	"rondo/service"
	"rondo/service/access"
	"rondo/service/memory"
	"rondo/store"
)

const (
	outlookDays = 30
	// smallShop is the most subscriptions whose figures are worked out afresh for every visit.
	smallShop = 1000
	// patience is how long a larger shop's overview waits for new figures, before it shows the last ones.
	patience = 2 * time.Second
)

// standing is the figures of the overview. They are the same for all staff.
type standing struct {
	Figures  *resources.Figures
	forecast *resources.Forecast
	// NoForecast says why there is none.
	NoForecast string
	Worries    []worry
}

func workOut(ctx context.Context, svc *service.Service, who access.Caller) (*standing, error) {
	var s standing
	var figuresErr, err error
	s.Figures, figuresErr = svc.Statistics(ctx, who)
	if figuresErr == nil {
		err = s.lookAhead(ctx, svc, who)
	}
	for _, w := range worries() {
		_, totals, countErr := svc.List(ctx, who, service.Listing{Query: store.Query{Kind: w.kind, Where: w.where, Limit: 1}, Count: true})
		if w.Count, err = totals.Count, errors.Join(err, countErr); w.Count > 0 {
			s.Worries = append(s.Worries, w)
		}
	}
	return &s, errors.Join(figuresErr, err)
}

// board keeps the last standing, since in a large shop working one out reads every subscription.
// Such a shop spends at most a twentieth of its time on that, however often the page is loaded.
type board struct {
	mu   sync.Mutex
	last *standing
	err  error
	// working is closed when the work in hand ends, and restUntil is when a slow one may start again.
	working   chan struct{}
	restUntil time.Time
}

// standing returns the newest that there is, if any, and whether another is being worked out.
func (b *board) standing(v *visit) (s *standing, renewing bool, err error) {
	if len(v.list(store.Query{Kind: resources.Subscriptions, Offset: smallShop, Limit: 1, Only: []string{"id"}})) == 0 {
		s, err = workOut(v.Context(), v.site.Service, v.who)
		return s, false, err
	}
	b.mu.Lock()
	began := v.site.RealTime()
	if b.working == nil && !began.Before(b.restUntil) {
		b.working, b.err = make(chan struct{}), nil
		go b.renew(memory.Without(context.WithoutCancel(v.Context())), v.site, v.who, began)
	}
	working, slow := b.working, !b.restUntil.IsZero()
	b.mu.Unlock()
	if !slow {
		select {
		case <-working:
		case <-time.After(patience):
		}
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.last, b.working != nil, b.err
}

func (b *board) renew(ctx context.Context, s *site, who access.Caller, began time.Time) {
	next, err := workOut(ctx, s.Service, who)
	b.mu.Lock()
	defer b.mu.Unlock()
	close(b.working)
	b.working, b.err, b.restUntil = nil, err, time.Time{}
	if err != nil {
		return
	}
	now := s.RealTime()
	if b.last = next; now.Sub(began) > patience {
		b.restUntil = now.Add(19 * now.Sub(began))
	}
}
