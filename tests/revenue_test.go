package tests

import (
	"testing"

	"rondo/resources"
)

func TestRecurringRevenueAgreesWithTheForecast(t *testing.T) {
	onBothStores(t, "2027-06-03", func(t *testing.T, s *shop) {
		s.Update(s.Model, fields{"run_weekdays": words("tue fri")})
		sub := s.subscribe(item("BREAD", 1, 300, "daily"))
		s.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "TOASTER", "quantity": 1, "unit_amount_cents": 8000, "runs_remaining": 1})

		// The 365 days from Friday 4 June have 53 Fridays and 52 Tuesdays.
		var year int64
		for _, day := range attributeAs[[]resources.ForecastDay](t, s.One("/api/forecast?days=365"), "days") {
			year += day.Revenue["USD"]
		}
		equal(t, "the forecast, with the toaster", year, 105*300+8000)
		equal(t, "a month, without it", attributeAs[map[string]int64](t, s.One("/api/statistics"), "monthly_recurring_revenue"), map[string]int64{"USD": 2625})
		s.verified()
	})
}
