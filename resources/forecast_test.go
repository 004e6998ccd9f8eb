package resources

import "testing"

func TestAForecastAddsUpEachDaysOrders(t *testing.T) {
	coffee := []*LineItem{{Goods: Goods{SKUCode: "COFFEE", Quantity: 2}}}
	f := NewForecast(at("2027-01-31 18:00"), 2)
	f.Add(&Order{CurrencyCode: "USD", Total: 3000, TotalWithTaxes: 3200}, coffee, at("2027-01-31 23:59"))
	f.Add(&Order{CurrencyCode: "USD", TotalWithTaxes: 3000}, coffee, at("2027-02-02 00:00"))
	f.Add(&Order{CurrencyCode: "USD", TotalWithTaxes: 2500}, coffee, at("2027-02-02 09:00"))
	f.Add(&Order{CurrencyCode: "EUR", TotalWithTaxes: 2800}, coffee, at("2027-02-02 18:00"))
	type sums = map[string]int64
	wantEqual(t, "days", f.Days, []ForecastDay{
		{Date: "2027-01-31", Count: 1, Orders: sums{"USD": 1}, Revenue: sums{"USD": 3200}, Units: sums{"COFFEE": 2}},
		{Date: "2027-02-01", Orders: sums{}, Revenue: sums{}, Units: sums{}},
		{Date: "2027-02-02", Count: 3, Orders: sums{"USD": 2, "EUR": 1}, Revenue: sums{"USD": 5500, "EUR": 2800}, Units: sums{"COFFEE": 6}},
	})
}

func TestALastBillForUsageNeedsNoStock(t *testing.T) {
	f := NewForecast(at("2027-02-01 09:00"), 1)
	f.Add(&Order{CurrencyCode: "USD", TotalWithTaxes: 200, Extra: true}, []*LineItem{{Goods: Goods{SKUCode: "CALLS", Quantity: 40}}}, at("2027-02-01 09:00"))
	wantEqual(t, "revenue", f.Days[0].Revenue["USD"], 200)
	wantEqual(t, "SKUs needed", f.Codes(), nil)
}

// twoADay forecasts two of each SKU on 1, 2 and 3 February.
func twoADay(codes ...string) *Forecast {
	f := NewForecast(at("2027-02-01 09:00"), 2)
	for _, day := range []string{"2027-02-01 09:00", "2027-02-02 09:00", "2027-02-03 09:00"} {
		for _, code := range codes {
			f.Add(&Order{}, []*LineItem{{Goods: Goods{SKUCode: code, Quantity: 2}}}, at(day))
		}
	}
	return f
}

func TestTheDayThatStockRunsOut(t *testing.T) {
	for _, c := range []struct {
		story string
		stock *int64
		want  *string
	}{
		{"there is none", new(int64(0)), new("2027-02-01")},
		{"it fills half of the second day", new(int64(3)), new("2027-02-02")},
		{"it fills exactly two days", new(int64(4)), new("2027-02-03")},
		{"it is just enough", new(int64(6)), nil},
		{"it is not tracked", nil, nil},
	} {
		t.Run(c.story, func(t *testing.T) {
			f := twoADay("COFFEE")
			f.Against("COFFEE", c.stock)
			wantEqual(t, "SKUs", f.SKUs, []ForecastSKU{{Code: "COFFEE", Units: 6, Stock: c.stock, RunsOutOn: c.want}})
		})
	}
}

func TestWhatRunsOutSoonestIsListedFirst(t *testing.T) {
	stock := map[string]*int64{"BEANS": nil, "COFFEE": new(int64(4)), "MUG": new(int64(0)), "TEA": new(int64(4))}
	f := twoADay("TEA", "MUG", "COFFEE", "BEANS")
	for _, code := range f.Codes() {
		f.Against(code, stock[code])
	}
	var listed []string
	for _, sku := range f.SKUs {
		listed = append(listed, sku.Code)
	}
	wantEqual(t, "SKUs", listed, []string{"MUG", "COFFEE", "TEA", "BEANS"})
}
