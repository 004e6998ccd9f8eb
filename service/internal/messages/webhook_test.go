package messages

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestWhatAWebhookCanInclude(t *testing.T) {
	shop := ct.NewShop(t)
	for _, row := range []struct{ story, path, want string }{
		{"the customer", "customer", ""},
		{"what a subscription does not have", "colour", "include_resources - "},
		{"every subscription of its model", "subscription_model.order_subscriptions", `include_resources - "subscription_model.order_subscriptions" grows with the whole shop`},
	} {
		t.Run(row.story, func(t *testing.T) {
			hook := &resources.Webhook{Topic: "order_subscriptions.skip", IncludeResources: []string{row.path}}
			ct.WantRefusal(t, SaveWebhook(shop.Begin(), hook, change.NewEdit(resources.Webhooks, "", nil)), row.want)
		})
	}
}
