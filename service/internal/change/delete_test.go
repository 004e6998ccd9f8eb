package change_test

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestOnlyALiveSubscriptionKeepsItsCardFromBeingDeleted(t *testing.T) {
	for _, row := range []struct {
		story  string
		status resources.Status
		want   string
	}{
		{"it is active", resources.Active, "it is the customer_payment_source of subscription sub, which is active"},
		{"it is paused", resources.Inactive, "it is the customer_payment_source of subscription sub, which is inactive"},
		{"it is cancelled", resources.Cancelled, ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			s.Status = row.status
			ct.WantRefusal(t, change.Detach(shop.Begin(), shop.Visa), row.want)
		})
	}
}

func TestADeletedSKUTakesItsPlansWithItAndNoneLeadsToThem(t *testing.T) {
	shop := ct.NewShop(t)
	regular := shop.Plan("regular", shop.Coffee, 1500)
	taster := shop.Plan("taster", shop.SKU("TASTER", 500), 500)
	taster.NextID = "regular"
	c := shop.Begin()
	ct.Must(t, change.Detach(c, shop.Coffee))
	ct.Want(t, "its plan", ct.In(c, regular), nil)
	ct.Want(t, "the taster's next plan", ct.In(c, taster).NextID, "")
}
