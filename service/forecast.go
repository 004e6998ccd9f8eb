package service

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
	"rondo/store"
)

// MaxForecastDays is the furthest that a forecast looks.
const MaxForecastDays = 731

const forecastPage = 100

func mayReadFigures(who access.Caller) error {
	if !schema.Staff.Has(who.Role) {
		return problem.New(problem.Unauthorized, "%s may not read the shop's figures", who.Role)
	}
	return nil
}

// Forecast plays every subscription forward as a preview does, a page at a time.
func (s *Service) Forecast(ctx context.Context, who access.Caller, days int) (*resources.Forecast, error) {
	if err := mayReadFigures(who); err != nil {
		return nil, err
	}
	c := s.look(ctx)
	forecast := resources.NewForecast(c.Now, days)
	var mu sync.Mutex
	pages, inPage := errgroup.WithContext(ctx)
	pages.SetLimit(min(runtime.GOMAXPROCS(0), 4))
	live := store.In{Field: "status", Values: []any{string(resources.Cancelled), string(resources.Draft)}, Not: true}
	for ids, err := range store.IDs(inPage, s.db.Store, resources.Subscriptions, live, forecastPage) {
		pages.Go(func() error {
			page := s.begin(s.db.Sketch(inPage), access.System)
			page.Now = forecast.From
			page.Fail(err)
			return page.Result(page.foreseePage(ids, forecast.Until, func(d draft) {
				mu.Lock()
				defer mu.Unlock()
				forecast.Add(d.order, d.lines, page.Now)
			}))
		})
	}
	if err := pages.Wait(); err != nil {
		return nil, err
	}
	for codes := range slices.Chunk(forecast.Codes(), forecastPage) {
		stock := map[string]*int64{}
		for _, item := range unit.Where[*resources.StockItem](c, store.Eq("sku_code", codes...)) {
			stock[item.SKUCode] = &item.Quantity
		}
		for _, code := range codes {
			forecast.Against(code, stock[code])
		}
	}
	return forecast, c.Result(nil)
}

// foreseePage tells of the orders of some subscriptions. A circle can span pages, so a shared order counts where its first subscription is.
func (c *change) foreseePage(ids []string, until time.Time, each func(draft)) error {
	subscriptions, done := unit.All[*resources.Subscription](c, "id", ids...), map[string]bool{}
	c.Fetch(resources.Subscriptions, "parent_subscription_id", ids...)
	c.fetchForRuns(subscriptions)
	for _, s := range subscriptions {
		if done[s.ID] {
			continue
		}
		circle := c.circleOf(s, true)
		for _, member := range circle {
			done[member.ID] = true
		}
		if err := c.foresee(circle, func(next time.Time) bool { return !next.After(until) }, func(d draft) {
			if _, here := slices.BinarySearch(ids, d.order.SubscriptionID); here {
				each(d)
			}
		}); err != nil {
			return err
		}
	}
	return nil
}

// Statistics reads every subscription once.
func (s *Service) Statistics(ctx context.Context, who access.Caller) (*resources.Figures, error) {
	if err := mayReadFigures(who); err != nil {
		return nil, err
	}
	figures := resources.NewFigures(s.look(ctx).Now)
	for page, err := range store.Pages(ctx, s.db.Store, store.Query{Kind: resources.Subscriptions, Only: resources.FiguresRead, Limit: 2000}) {
		if err != nil {
			return nil, err
		}
		for _, record := range page {
			subscription, _ := record.(*resources.Subscription)
			figures.Add(subscription)
		}
	}
	figures.Total()
	var errs [2]error
	declined := store.Compare{Field: "declined_at", Op: store.AtLeast, Value: resources.AtOnce}
	figures.Failed, errs[0] = s.db.Store.Count(ctx, store.Query{Kind: resources.Runs, Where: declined})
	figures.Recovered, errs[1] = s.db.Store.Count(ctx, store.Query{Kind: resources.Runs, Where: store.And{declined, store.Eq("status", string(resources.RunCompleted))}})
	return figures, errors.Join(errs[:]...)
}
