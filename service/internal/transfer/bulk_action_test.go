package transfer

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

type operation = resources.BulkOperation

func TestWhatEachBulkActionDoes(t *testing.T) {
	shop := ct.NewShop(t)
	shop.SKU("TEA", 900)
	shop.Plan("plan", shop.SKU("BOX", 3000), 2500)
	s, item := shop.Subscribe("sub")
	item.Unit, item.Total, s.Subtotal = 1000, 1000, 1000
	for _, row := range []struct {
		story       string
		op          *operation
		state, next string
		subtotal    int64
	}{
		{"skip", &operation{Action: "skip"}, "active", "2027-06-01 09:00", 1000},
		{"pause", &operation{Action: "pause"}, "inactive paused", "2027-05-01 09:00", 1000},
		{"cancel", &operation{Action: "cancel"}, "cancelled requested", "", 1000},
		{"reprice to an amount", &operation{Action: "reprice_sku", SKUCode: "COFFEE", Unit: new(int64(1200)), CurrencyCode: "USD"}, "active", "2027-05-01 09:00", 1200},
		{"reprice to today's price", &operation{Action: "reprice_sku", SKUCode: "COFFEE"}, "active", "2027-05-01 09:00", 1500},
		{"reprice something else", &operation{Action: "reprice_sku", SKUCode: "TEA"}, "active", "2027-05-01 09:00", 1000},
		{"swap coffee for tea", &operation{Action: "swap_sku", SKUCode: "COFFEE", NewSKUCode: "TEA"}, "active", "2027-05-01 09:00", 900},
		{"change the plan", &operation{Action: "change_plan", PlanID: "plan"}, "active", "2027-05-01 09:00", 2500},
	} {
		t.Run(row.story, func(t *testing.T) {
			c := shop.Begin()
			ct.Must(t, act(c, row.op, "sub"))
			after := ct.In(c, s)
			ct.Want(t, "state", state(after), row.state)
			ct.Want(t, "next run", after.NextRunAt, ct.At(row.next))
			ct.Want(t, "subtotal", after.Subtotal, row.subtotal)
		})
	}
}

func TestRunNowInBulkChargesTheNextOrder(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Subscribe("sub")
	c := shop.Begin()
	ct.Must(t, act(c, &operation{Action: "run_now"}, "sub"))
	ct.Want(t, "charges", len(unit.Every[*resources.PaymentAttempt](c)), 1)
}

func TestWhatABulkActionRefuses(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	s.Status = resources.Draft
	shop.Item(s, shop.SKU("TEA", 900), 900)
	for _, row := range []struct {
		story, id string
		op        *operation
		want      string
	}{
		{"an unknown id", "gone", &operation{Action: "skip"}, "there is no record"},
		{"resuming a draft", "sub", &operation{Action: "resume"}, "_activate - subscription sub is a draft"},
		{"a plan for one of two items", "sub", &operation{Action: "change_plan", PlanID: "plan"}, "sku_code - is needed"},
		{"a price in euros", "sub", &operation{Action: "reprice_sku", SKUCode: "TEA", Unit: new(int64(800)), CurrencyCode: "EUR"}, "unit_amount_cents - is in EUR"},
	} {
		t.Run(row.story, func(t *testing.T) {
			ct.WantRefusal(t, act(shop.Begin(), row.op, row.id), row.want)
		})
	}
}
