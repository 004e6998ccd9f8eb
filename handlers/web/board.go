package web

import (
	"context"
	"errors"
	"sync"

	"rondo/resources"
	"rondo/resources/analytics"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/access"
	"rondo/store"
)

const (
	outlookDays = 30
	// smallShop is the most subscriptions whose figures are worked out afresh for every visit, and shortHistory the most runs.
	smallShop    = 1000
	shortHistory = 2000
)

// board has the figures that take every subscription to work out. They are the same for all staff with the same limit.
type board struct {
	overview  kept[standing]
	analytics kept[analytics.Report]
}

// boards has one for each limit that has asked.
type boards struct {
	mu      sync.Mutex
	byLimit map[resources.MarketLimit]*board
}

func (v *visit) board() *board {
	all := &v.site.boards
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.byLimit[v.who.Markets] == nil {
		all.byLimit[v.who.Markets] = &board{}
	}
	return all.byLimit[v.who.Markets]
}

// standing is the figures of the overview.
type standing struct {
	Figures  *resources.Figures
	forecast *resources.Forecast
	// NoForecast says why there is none.
	NoForecast string
	Worries    []worry
}

// standing returns the newest that there is, if any, and whether another is being worked out.
func (b *board) standing(v *visit) (s *standing, renewing bool, err error) {
	svc, who := v.site.Service, v.who
	if !v.hasMoreThan(smallShop, resources.Subscriptions) {
		s, err = workOut(v.Context(), svc, who)
		return s, false, err
	}
	return b.overview.newest(v.Context(), v.site.RealTime, func(ctx context.Context) (*standing, error) { return workOut(ctx, svc, who) })
}

// report is standing for the analytics.
func (b *board) report(v *visit) (r *analytics.Report, renewing bool, err error) {
	svc, who, zone := v.site.Service, v.who, v.zone
	if !v.hasMoreThan(smallShop, resources.Subscriptions) && !v.hasMoreThan(shortHistory, resources.Runs) {
		r, err = svc.Analytics(v.Context(), who, zone)
		return r, false, err
	}
	return b.analytics.newest(v.Context(), v.site.RealTime, func(ctx context.Context) (*analytics.Report, error) { return svc.Analytics(ctx, who, zone) })
}

func (v *visit) hasMoreThan(n int, kind *schema.Kind) bool {
	return len(v.list(store.Query{Kind: kind, Offset: n, Limit: 1, Only: []string{"id"}})) > 0
}

func workOut(ctx context.Context, svc *service.Service, who access.Caller) (*standing, error) {
	var s standing
	var figuresErr, err error
	s.Figures, figuresErr = svc.Statistics(ctx, who)
	if figuresErr == nil {
		err = s.lookAhead(ctx, svc, who)
	}
	for _, w := range worries() {
		if who.ClosedTo(w.kind) {
			continue
		}
		_, totals, countErr := svc.List(ctx, who, service.Listing{Query: store.Query{Kind: w.kind, Where: w.where, Limit: 1}, Count: true})
		w.Count, err = totals.Count, errors.Join(err, countErr)
		if w.Count > 0 {
			s.Worries = append(s.Worries, w)
		}
	}
	return &s, errors.Join(figuresErr, err)
}
