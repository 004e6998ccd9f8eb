package renewals

import (
	"fmt"
	"testing"

	"rondo/resources"
	"rondo/service/access"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/orders"
)

// forecast returns the next 45 days, and a line for each of them that has orders.
func forecast(t *testing.T, shop *ct.Shop) (f *resources.Forecast, days []string) {
	t.Helper()
	shop.Store()
	f, err := Forecast(t.Context(), shop.Shop, access.System, 45)
	ct.Must(t, err)
	for _, day := range f.Days {
		if day.Count > 0 {
			days = append(days, fmt.Sprintf("%s: %d for %d", day.Date, day.Count, day.Revenue["USD"]))
		}
	}
	return f, days
}

func TestTheForecastHasTheLastUsageBill(t *testing.T) {
	shop := ct.NewShop(t)
	s, item := shop.Subscribe("sub")
	shop.Meter(item, 30)
	s.CancelAt = ct.At("2027-04-25")
	_, days := forecast(t, shop)
	ct.Want(t, "days", days, []string{"2027-04-25: 1 for 300"})
}

func TestTheForecastCountsASharedOrderOnce(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Model.GroupSameDay = true
	shop.Subscribe("first")
	shop.Subscribe("second")
	_, days := forecast(t, shop)
	ct.Want(t, "days", days, []string{"2027-05-01: 1 for 3000", "2027-06-01: 1 for 3000"})
}

func TestASharedOrderThatSpansPagesCountsOnThePageOfItsFirstSubscription(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Model.GroupSameDay = true
	shop.Subscribe("first")
	shop.Subscribe("second")
	var pages []string
	for _, id := range []string{"first", "second"} {
		ct.Must(t, projectPage(shop.Begin(), []string{id}, ct.At("2027-05-02"), func(orders.Draft) { pages = append(pages, id) }))
	}
	ct.Want(t, "counted with", pages, []string{"first"})
}

func TestTheForecastSaysWhenStockRunsOut(t *testing.T) {
	shop := ct.NewShop(t)
	_, item := shop.Subscribe("sub")
	item.Quantity = 6
	f, _ := forecast(t, shop)
	ct.Want(t, "SKUs", f.SKUs, []resources.ForecastSKU{{Code: "COFFEE", Units: 12, Stock: new(int64(10)), RunsOutOn: new("2027-06-01")}})
}
