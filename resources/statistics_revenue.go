package resources

import (
	"time"

	"github.com/shopspring/decimal"

	"rondo/resources/pricing"
	"rondo/resources/schedule"
)

// revenue gathers what the monthly recurring revenue is worked out from.
type revenue struct {
	models map[string]*SubscriptionModel
	// oneOffs has, for each subscription, the total of the items that leave with its next order.
	oneOffs   map[string]int64
	subtotals map[rhythm]int64
	// users has the count of each customer who has any.
	users map[string]int64
}

// rhythm is what subscriptions share that run equally often. Only a calendar with closed days needs more than the frequency.
type rhythm struct {
	currency, frequency string
	modelID, zone       string
	anchorDay           time.Time
}

// UseModel has Add count only the days on which the model's subscriptions can run.
func (f *Figures) UseModel(m *SubscriptionModel) { f.revenue.models[m.ID] = m }

// LeaveOut has Add leave an item out of the recurring revenue, if its next order is its last.
func (f *Figures) LeaveOut(item *SubscriptionItem) {
	if !item.Lasts() && *item.RunsRemaining == 1 {
		f.revenue.oneOffs[item.SubscriptionID] += item.Total
	}
}

func (r *revenue) add(s *Subscription) {
	key := rhythm{currency: s.CurrencyCode, frequency: s.Frequency}
	if m := r.models[s.ModelID]; m != nil {
		if d, err := s.dates(m); err == nil && !d.AlwaysOpen() {
			year, month, day := s.Anchor.In(d.Zone).Date()
			key.modelID, key.zone, key.anchorDay = m.ID, s.Zone(m), time.Date(year, month, day, 12, 0, 0, 0, d.Zone).UTC()
		}
	}
	r.subtotals[key] += s.asBilled(s.Subtotal-r.oneOffs[s.ID]) + r.ofUsers(s)
}

// NoteBilled keeps what a gateway has charged for the subscription's lines in a renewal. Usage does not recur, and neither does a first order's price.
func (s *Subscription) NoteBilled(own []*LineItem) {
	s.Billed, s.BilledFor = new(int64), s.Subtotal
	for _, line := range own {
		if line.FirstOrder && (line.Plan().Adjustment != 0 || line.Plan().FreeTrial) {
			s.Billed, s.BilledFor = nil, 0
			return
		}
		if line.MeterID == "" {
			*s.Billed += line.Total
		}
	}
}

// asBilled returns an amount at Rondo's prices as the gateway that set the last total would have it.
func (s *Subscription) asBilled(amount int64) int64 {
	switch {
	case s.Billed == nil:
		return amount
	case s.BilledFor == 0:
		return *s.Billed
	}
	return pricing.Share(amount, *s.Billed, s.BilledFor)
}

// runsAYear is zero for a frequency that cannot be read.
func (r *revenue) runsAYear(key rhythm, now time.Time) decimal.Decimal {
	frequency, err := schedule.Parse(key.frequency)
	if err != nil {
		return decimal.Zero
	}
	runs, years := frequency.Rate()
	if m := r.models[key.modelID]; m != nil {
		calendar, _ := m.In(key.zone) // add has checked it.
		made, dates := schedule.Schedule{Anchor: key.anchorDay, Frequency: frequency, Calendar: calendar}.Runs(now)
		runs, years = runs*made, years*dates
	}
	return decimal.NewFromInt(runs).Div(decimal.NewFromInt(years))
}

// Total works out the recurring revenue, once every subscription has been added.
func (f *Figures) Total() {
	f.revenue.total(f.Recurring, f.CreatedAt)
	f.awaited.total(f.AwaitingRecurring, f.CreatedAt)
}

func (r *revenue) total(monthly map[string]int64, now time.Time) {
	yearly := map[string]decimal.Decimal{}
	for key, subtotal := range r.subtotals {
		yearly[key.currency] = yearly[key.currency].Add(decimal.NewFromInt(subtotal).Mul(r.runsAYear(key, now)))
	}
	for currency, amount := range yearly {
		monthly[currency] = amount.Round(6).DivRound(decimal.NewFromInt(12), 0).IntPart()
	}
}
