package tests

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"rondo/resources"
)

func attributeAs[T any](t *testing.T, r *resource, name string) (value T) {
	text, err := json.Marshal(r.Attributes[name])
	must(t, err)
	must(t, json.Unmarshal(text, &value))
	return value
}

func TestNinetyDaysOnTheOrdersMatchTheForecast(t *testing.T) {
	onBothStores(t, "2027-01-01T09:30:00Z", func(t *testing.T, s *shop) {
		d := dice{rand.New(rand.NewPCG(*faultSeed, 8))}
		s.plan("COFFEE", fields{"frequency": "weekly", "unit_amount_cents": 999, "length": 3, "next_plan": s.plan("COFFEE", fields{"frequency": "weekly"})})
		for round := range 3 {
			s.drawTerms(d, round == 1)
			s.subscribeAtRandom(d, 5)
		}
		foreseen, actual := map[string]int64{}, map[string]int64{}
		for _, day := range attributeAs[[]resources.ForecastDay](t, s.One("/api/forecast?days=90"), "days") {
			if day.Count > 0 {
				foreseen[day.Date+" orders"], foreseen[day.Date+" revenue"] = day.Orders["USD"], day.Revenue["USD"]
			}
			for code, units := range day.Units {
				foreseen[day.Date+" "+code] = units
			}
		}
		s.advanceTo("2027-04-01T09:30:00Z")
		orders := s.Get("/api/orders?page[size]=200&include=line_items&filter[q][order_subscription_id_present]=true")
		for _, order := range orders.Data {
			date := order.Text("placed_at")[:10]
			actual[date+" orders"]++
			actual[date+" revenue"] += attributeAs[int64](t, order, "total_amount_with_taxes_cents")
			for _, line := range orders.Related(order, "line_items") {
				actual[date+" "+line.Text("sku_code")] += attributeAs[int64](t, line, "quantity")
			}
		}
		equal(t, "the forecast", foreseen, actual)
		equal(t, "there were many orders", len(orders.Data) > 30, true)
	})
}

func TestTheDayThatStockRunsOutAndTheShopsFigures(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, _ := pastDue(s, "insufficient_funds")
		g.decline("", "")
		s.advanceTo("2027-02-05")
		s.subscribe(item("TEA", 2, 700, "weekly"))
		s.Update(s.subscribe(coffee), fields{"_cancel": true, "cancellation_reason": "Too much"})
		s.stock("TEA", 5)
		mentions(t, strings.Join(words(s.succeed("forecast", "--days", "30")), " "), "In all 5 $71.00 SKU Needed In stock Runs out TEA 8 5 2027-02-26 COFFEE 1 not tracked -")
		refused(t, s.get("/api/forecast?days=0"), 400)
		refused(t, s.guest().get("/api/forecast"), 401)
		refused(t, s.guest().get("/api/statistics"), 401)

		figures := s.One("/api/statistics")
		has(t, figures, "failed_payments_count=1 recovered_payments_count=1 past_due_count=0")
		for name, want := range map[string]string{
			"subscriptions_by_status": "map[active:2 cancelled:1 draft:0 inactive:0 pending:0]", "monthly_recurring_revenue": "map[USD:7583]",
			"cancellation_reasons": "map[Too much:1]", "months": "[map[cancelled:0 month:2027-01 new:1] map[cancelled:1 month:2027-02 new:2]]",
		} {
			equal(t, name, fmt.Sprint(figures.Attributes[name]), want)
		}
	})
}
