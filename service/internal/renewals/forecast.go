package renewals

import (
	"cmp"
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
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
	"rondo/store"
)

const (
	forecastPage = 100
	// pageBytes is the most that the records of a page may take. A larger one is halved.
	pageBytes = 4 << 20
	// maxCells is the most counts of one SKU on one day in a forecast.
	maxCells = 250_000
)

var (
	live         = store.In{Field: "status", Values: []any{string(resources.Cancelled), string(resources.Draft)}, Not: true}
	errLargePage = errors.New("the page is too large")
)

// Forecast plays every subscription forward for some days as a preview does, a page at a time.
func Forecast(ctx context.Context, shop *change.Shop, who access.Caller, days int) (*resources.Forecast, error) {
	c := shop.Look(ctx)
	t := &tally{shop: shop, forecast: resources.NewForecast(c.Now, days)}
	pages, inPage := errgroup.WithContext(ctx)
	pages.SetLimit(min(runtime.GOMAXPROCS(0), 4))
	for ids, err := range store.IDs(inPage, shop.DB.Store, resources.Subscriptions, liveFor(who), forecastPage) {
		pages.Go(func() error {
			if err != nil {
				return err
			}
			return t.addPage(inPage, ids)
		})
	}
	if err := pages.Wait(); err != nil {
		return nil, err
	}
	compareWithStock(c, t.forecast)
	return t.forecast, c.Result(nil)
}

// liveFor selects the subscriptions that may still have orders, within a caller's limit.
func liveFor(who access.Caller) store.Cond {
	return store.And{live, who.Within(resources.Subscriptions)}
}

// tally is a forecast that several pages add to at once.
type tally struct {
	shop     *change.Shop
	mu       sync.Mutex
	forecast *resources.Forecast
}

func (t *tally) addPage(ctx context.Context, ids []string) error {
	left, mayHalve := pageBytes, len(ids) > 1
	page := t.shop.Sketch(store.WithBudget(ctx, func(record schema.Record) error {
		left -= schema.Size(record)
		if left < 0 && mayHalve {
			return errLargePage
		}
		return nil
	}), access.System)
	page.Now = t.forecast.From
	fetchForRuns(page, unit.All[*resources.Subscription](page, "id", ids...))
	if errors.Is(page.Result(nil), errLargePage) {
		half := len(ids) / 2
		if err := t.addPage(ctx, ids[:half]); err != nil {
			return err
		}
		return t.addPage(ctx, ids[half:])
	}
	mayHalve = false // From here on its orders are counted.
	err := page.Result(projectPage(page, ids, t.forecast.Until, func(d orders.Draft) {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.forecast.Add(d.Order, d.Lines, page.Now)
	}))
	return cmp.Or(err, t.checkSize())
}

func (t *tally) checkSize() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	cells := 0
	for _, day := range t.forecast.Days {
		cells += len(day.Units)
	}
	if cells > maxCells {
		return problem.New(problem.BadRequest, "the forecast would have more than the limit of %d counts of a SKU on a day; ask for fewer days", maxCells).In("days")
	}
	return nil
}

// projectPage tells of the orders of the subscriptions with some sorted ids.
// Related subscriptions can span pages, so a shared order counts where its first subscription is.
func projectPage(c *change.Change, ids []string, until time.Time, report func(orders.Draft)) error {
	page, done := unit.All[*resources.Subscription](c, "id", ids...), map[string]bool{}
	c.Fetch(resources.Subscriptions, "parent_subscription_id", ids...)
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
