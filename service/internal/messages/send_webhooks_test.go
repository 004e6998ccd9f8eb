package messages

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestAnAnswerCountsOnlyForADeliveryThatIsStillPending(t *testing.T) {
	for _, row := range []struct {
		story, was string
		code       int
		status     string
		failures   int64
	}{
		{"it is accepted", "pending", 200, "delivered", 0},
		{"it is refused", "pending", 500, "pending", 1},
		{"another worker has delivered it meanwhile", "delivered", 500, "delivered", 0},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			hook := ct.Add(shop, "hook", &resources.Webhook{CallbackURL: "https://erp.example"})
			d := ct.Add(shop, "message", &resources.Delivery{WebhookID: "hook", Status: row.was})
			c := shop.Begin()
			recordAttempts(c, "hook", "https://erp.example", []attempt{{*d, resources.Answer{Code: row.code}}})
			ct.Want(t, "status", ct.In(c, d).Status, row.status)
			ct.Want(t, "failures in a row", ct.In(c, hook).Failures, row.failures)
		})
	}
}
