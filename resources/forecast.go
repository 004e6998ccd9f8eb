package resources

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"rondo/resources/schema"
)

// Forecast is the orders that are to come, by day in UTC. It is never stored.
type Forecast struct {
	schema.Base
	From  time.Time     `attr:"from"`
	Until time.Time     `attr:"until"`
	Days  []ForecastDay `attr:"days"`
	SKUs  []ForecastSKU `attr:"skus"`
}

// ForecastDay is what one day's orders come to, by currency and by SKU code.
type ForecastDay struct {
	Date    string           `json:"date"`
	Count   int64            `json:"orders_count"`
	Orders  map[string]int64 `json:"orders_by_currency"`
	Revenue map[string]int64 `json:"revenue_cents"`
	Units   map[string]int64 `json:"units"`
}

// ForecastSKU is the need for one SKU against its stock, which is nil if that is not tracked.
type ForecastSKU struct {
	Code  string `json:"sku_code"`
	Units int64  `json:"units_needed"`
	Stock *int64 `json:"stock"`
	// RunsOutOn is the first day whose orders the stock cannot fill.
	RunsOutOn *string `json:"runs_out_on"`
}

// Forecasts declares Forecast.
var Forecasts = schema.Declare[*Forecast](schema.Kind{Type: "forecasts", About: "The orders, revenue and units to come, and when each SKU runs out."})

// Kind implements schema.Record.
func (*Forecast) Kind() *schema.Kind { return Forecasts }

// Path implements schema.Located.
func (*Forecast) Path() string { return "/api/forecast" }

// NewForecast returns an empty forecast of today and the days after it.
func NewForecast(now time.Time, days int) *Forecast {
	f := &Forecast{Base: schema.Base{ID: "forecast", CreatedAt: now, UpdatedAt: now}, From: now, Until: now.AddDate(0, 0, days), SKUs: []ForecastSKU{}}
	for i := range days + 1 {
		f.Days = append(f.Days, ForecastDay{now.AddDate(0, 0, i).Format(time.DateOnly), 0, map[string]int64{}, map[string]int64{}, map[string]int64{}})
	}
	return f
}

// Add counts an order that will be made at a time within the forecast.
func (f *Forecast) Add(o *Order, lines []*LineItem, at time.Time) {
	const length = 24 * time.Hour
	day := &f.Days[at.Sub(f.From.Truncate(length))/length]
	day.Count++
	day.Orders[o.CurrencyCode]++
	day.Revenue[o.CurrencyCode] += o.TotalWithTaxes
	for _, line := range lines {
		if !o.Extra {
			day.Units[line.SKUCode] += line.Quantity
		}
	}
}

// Codes returns the SKUs that the forecast needs.
func (f *Forecast) Codes() []string {
	codes := map[string]bool{}
	for _, day := range f.Days {
		for code := range day.Units {
			codes[code] = true
		}
	}
	return slices.Sorted(maps.Keys(codes))
}

// Against adds the need for a SKU, keeping those that run out soonest first.
func (f *Forecast) Against(code string, stock *int64) {
	sku := ForecastSKU{Code: code, Stock: stock}
	for _, day := range f.Days {
		if sku.Units += day.Units[code]; stock != nil && sku.Units > *stock && sku.RunsOutOn == nil {
			sku.RunsOutOn = &day.Date
		}
	}
	when := func(s ForecastSKU) string { return *cmp.Or(s.RunsOutOn, new("never")) + s.Code }
	place, _ := slices.BinarySearchFunc(f.SKUs, sku, func(a, b ForecastSKU) int { return cmp.Compare(when(a), when(b)) })
	f.SKUs = slices.Insert(f.SKUs, place, sku)
}
