package messages

import (
	"fmt"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestAnEventThatIsSentAgainIsTheSameMessageToAWebhookThatHadIt(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Subscribe("sub")
	event := ct.Add(shop, "event", &resources.Event{Name: "order_subscriptions.skip", ResourceType: "order_subscriptions", ResourceID: "sub"})
	old := ct.Add(shop, "1-old", &resources.Webhook{Topic: "order_subscriptions.skip"})
	ct.Add(shop, "2-new", &resources.Webhook{Topic: "order_subscriptions.skip"})
	ct.Add(shop, "3-other", &resources.Webhook{Topic: "orders.place"})
	ct.Add(shop, "message", resources.NewDelivery(old, event, `{"as":"it was"}`)).Status = "delivered"
	c := shop.Begin()
	held := ct.In(c, event)
	held.AskTrigger = true
	ct.Must(t, SaveEvent(c, held))
	var got []string
	for _, d := range unit.All[*resources.Delivery](c, "status", "pending") {
		got = append(got, fmt.Sprintf("%s gets %s, repeating %q", d.WebhookID, d.Body, d.RepeatOf))
	}
	ct.Want(t, "deliveries", got, []string{`1-old gets {"as":"it was"}, repeating "message"`, `2-new gets {}, repeating ""`})
}

func TestNothingIsSentAgainToADisabledWebhook(t *testing.T) {
	shop := ct.NewShop(t)
	ct.Add(shop, "hook", &resources.Webhook{}).DisabledAt = shop.Now
	ct.Add(shop, "message", &resources.Delivery{WebhookID: "hook"})
	_, err := Resend(shop.Begin(), "message")
	ct.WantRefusal(t, err, "the webhook is disabled")
}
