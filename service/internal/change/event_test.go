package change_test

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestAnEventGoesToTheWebhooksThatWantIt(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	ct.Add(shop, "skips", &resources.Webhook{Topic: "order_subscriptions.skip"})
	ct.Add(shop, "cancellations", &resources.Webhook{Topic: "order_subscriptions.cancel"})
	ct.Add(shop, "disabled", &resources.Webhook{Topic: "order_subscriptions.skip", Switch: resources.Switch{DisabledAt: shop.Now}})
	shop.Do(func(c *change.Change) { c.Emit(ct.In(c, s), "skip") })
	var got []string
	for _, d := range unit.Every[*resources.Delivery](shop.Begin()) {
		got = append(got, d.WebhookID)
	}
	ct.Want(t, "webhooks", got, []string{"skips"})
}

func TestAHistoryShowsOnlyWhatTheAPIShows(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	c := shop.Begin()
	s = ct.In(c, s)
	s.Frequency = "weekly"
	s.Declines = 2
	ct.Want(t, "changes", c.EmitUpdate(s, nil).Changes, resources.Changes{"frequency": {[]byte(`"monthly"`), []byte(`"weekly"`)}})
}
