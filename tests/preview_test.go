package tests

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// dice draws the terms of a test shop from a seed.
type dice struct{ *rand.Rand }

func pick[T any](d dice, options ...T) T { return options[d.IntN(len(options))] }

func (d dice) day(from, days int) time.Time {
	return time.Date(2027, 1, 1+from+d.IntN(days), d.IntN(24), 0, 0, 0, time.UTC)
}

// subscribeAtRandom makes subscriptions with every kind of schedule, change and ending.
func (s *shop) subscribeAtRandom(d dice, n int) (subscriptions []*resource) {
	for range n {
		frequency := pick(d, "weekly", "2 weeks", "monthly")
		sub := s.subscribe(item("COFFEE", 1+d.Int64N(3), 1499, frequency), item("TEA", 1+d.Int64N(3), 733, frequency))
		s.Update(sub, fields{"credit_amount_cents": pick(d, 0, 0, 3000)})
		items := s.of(sub, "order_subscription_items")
		s.Update(items[len(items)-1], pick(d, fields{}, fields{}, fields{"runs_remaining": 1}, fields{"runs_remaining": 3}))
		s.Update(sub, pick(d, fields{}, fields{"_skip": true}, fields{"next_run_at": d.day(1, 9)}, fields{"frequency": map[string]string{"weekly": "7 days", "2 weeks": "10 days", "monthly": "10 days"}[frequency]}))
		s.Update(sub, pick(d, fields{}, fields{"_pause_for": "3 weeks"}, fields{"pause_at": d.day(10, 20), "resume_at": d.day(31, 30)}))
		s.Update(sub, pick(d, fields{}, fields{"runs_remaining": 3}, fields{"cancel_at": d.day(40, 40)}, fields{"expires_at": d.day(40, 40)}))
		if len(subscriptions) > 0 && d.IntN(4) == 0 {
			s.Update(sub, fields{"parent_subscription": pick(d, subscriptions...)})
		}
		subscriptions = append(subscriptions, sub)
	}
	return subscriptions
}

// drawTerms gives the shop a new model, with tax, shipping and a calendar.
func (s *shop) drawTerms(d dice, groups bool) {
	s.Update(s.Market.Market, fields{
		"tax_rates":               fields{"US-CA": "0.0825"},
		"default_shipping_method": s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 500, "free_over_amount_cents": 4000}),
		"subscription_model": s.Create("subscription_models", fields{
			"name": "Drawn", "frequencies": []string{"weekly", "2 weeks", "monthly"}, "group_same_day": groups,
			"time_zone": pick(d, "UTC", "America/New_York", "Asia/Tokyo"), "run_weekdays": pick(d, words("mon thu"), words("tue wed fri sat")),
			"blackout_dates": []string{d.day(5, 60).Format(time.DateOnly), d.day(5, 60).Format(time.DateOnly)}, "shift_anchor_on_blackout": pick(d, true, false),
			"resume_policy": pick(d, "next_on_schedule", "keep", "reset", "extend"), "price_policy": pick(d, "locked", "current"),
		}),
	})
}

func TestThePreviewIsWhatIsThenBilled(t *testing.T) {
	onBothStores(t, "2027-01-01T09:30:00Z", func(t *testing.T, s *shop) {
		const end = "2027-04-01T00:00:00.000Z"
		d, subscriptions := dice{rand.New(rand.NewPCG(*faultSeed, 6))}, []*resource{}
		s.plan("COFFEE", fields{
			"frequency": "weekly", "unit_amount_cents": 999, "length": 3, "first_run_after": "3 days",
			"next_plan": s.plan("COFFEE", fields{"frequency": "weekly", "pricing_model": "graduated", "tiers": twoTiers}),
		})
		s.Create("subscription_discounts", fields{"percentage": 15, "from_installment": 3, "to_installment": 5, "expires_at": "2027-03-01"})
		for round := range 3 {
			s.drawTerms(d, round == 1)
			subscriptions = append(subscriptions, s.subscribeAtRandom(d, 5)...)
		}
		s.Update(s.One("/api/prices"), fields{"amount_cents": 1601})
		bill := func(r *resource, at string) string {
			return fmt.Sprint(r.Text(at), " ", r.Text("subtotal_amount_cents"), " ", r.Text("total_tax_amount_cents"), " ", r.Text("total_amount_with_taxes_cents"))
		}
		foreseen, events := map[*resource][]string{}, s.count("/api/events")
		for _, sub := range subscriptions {
			for _, run := range s.Get(sub.Path() + "/upcoming_runs?page[size]=20").Data {
				if run.Text("run_at") <= end {
					foreseen[sub] = append(foreseen[sub], bill(run, "run_at"))
				}
			}
		}
		equal(t, "events after the previews", s.count("/api/events"), events)
		s.advanceTo(end)
		var all []string
		for _, sub := range subscriptions {
			var billed []string
			for _, order := range s.of(sub, "orders") {
				billed = append(billed, bill(order, "placed_at"))
			}
			equal(t, "subscription "+sub.Text("number"), foreseen[sub], billed)
			all = slices.Concat(all, billed)
		}
		equal(t, "there were many runs", len(all) > 30, true)
		s.verified()
	})
}
