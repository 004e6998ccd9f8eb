package renewals

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
	"rondo/store"
)

const forecastPage = 100

// Forecast plays every subscription forward for some days as a preview does, a page at a time.
func Forecast(ctx context.Context, shop *change.Shop, days int) (*resources.Forecast, error) {
	c := shop.Look(ctx)
	forecast := resources.NewForecast(c.Now, days)
	var mu sync.Mutex
	pages, inPage := errgroup.WithContext(ctx)
	pages.SetLimit(min(runtime.GOMAXPROCS(0), 4))
	live := store.In{Field: "status", Values: []any{string(resources.Cancelled), string(resources.Draft)}, Not: true}
	for ids, err := range store.IDs(inPage, shop.DB.Store, resources.Subscriptions, live, forecastPage) {
		pages.Go(func() error {
			page := shop.Sketch(inPage, access.System)
			page.Now = forecast.From
			page.Fail(err)
			return page.Result(projectPage(page, ids, forecast.Until, func(d orders.Draft) {
				mu.Lock()
				defer mu.Unlock()
				forecast.Add(d.Order, d.Lines, page.Now)
			}))
		})
	}
	if err := pages.Wait(); err != nil {
		return nil, err
	}
	compareWithStock(c, forecast)
	return forecast, c.Result(nil)
}

// projectPage tells of the orders of the subscriptions with some sorted ids.
// Related subscriptions can span pages, so a shared order counts where its first subscription is.
func projectPage(c *change.Change, ids []string, until time.Time, report func(orders.Draft)) error {
	page, done := unit.All[*resources.Subscription](c, "id", ids...), map[string]bool{}
	c.Fetch(resources.Subscriptions, "parent_subscription_id", ids...)
	fetchForRuns(c, page)
	p := projection{
		c:      c,
		goesOn: func(next time.Time) bool { return !next.After(until) },
		report: func(d orders.Draft) {
			if _, here := slices.BinarySearch(ids, d.Order.SubscriptionID); here {
				report(d)
			}
		},
	}
	for _, s := range page {
		if done[s.ID] {
			continue
		}
		p.related = connected(c, s)
		for _, member := range p.related {
			done[member.ID] = true
		}
		if err := p.play(); err != nil {
			return err
		}
	}
	return nil
}

func compareWithStock(c *change.Change, forecast *resources.Forecast) {
	for codes := range slices.Chunk(forecast.Codes(), forecastPage) {
		stock := map[string]*int64{}
		for _, item := range unit.Where[*resources.StockItem](c, store.Eq("sku_code", codes...)) {
			stock[item.SKUCode] = &item.Quantity
		}
		for _, code := range codes {
			forecast.Against(code, stock[code])
		}
	}
}
