package payments

import (
	"testing"

	"rondo/gateways/webhook"
	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestWhatComesOfACallback(t *testing.T) {
	const (
		paid     = `{"success":true,"data":{"action_id":"act_17","transaction_token":"tx_81","amount_cents":1500}}`
		short    = `{"success":true,"data":{"action_id":"act_17","transaction_token":"tx_81","amount_cents":1400}}`
		declined = `{"success":false,"data":{"action_id":"act_17"}}`
	)
	open := func(gatewayID string) func(*ct.Shop) {
		return func(shop *ct.Shop) {
			_, a := checkOut(shop)
			a.GatewayID, a.ActionID = gatewayID, "act_17"
		}
	}
	settled := func(gatewayID string) func(*ct.Shop) {
		return func(shop *ct.Shop) {
			o, _ := shop.Cart()
			o.GatewayID = gatewayID
			ct.Add(shop, "", &resources.Authorization{Transaction: resources.Transaction{OrderID: "cart", ActionID: "act_17", Succeeded: true}})
		}
	}
	for _, row := range []struct {
		story    string
		arrange  func(*ct.Shop)
		body     string
		answered bool
		refusal  string
	}{
		{"it reports a promised payment", open("bank"), paid, true, ""},
		{"it reports a decline", open("bank"), declined, true, ""},
		{"it is for another amount", open("bank"), short, false, "the gateway"},
		{"it repeats what is recorded", settled("bank"), paid, false, ""},
		{"it contradicts what is recorded", settled("bank"), declined, false, "this payment was recorded with the opposite outcome"},
		{"it names another gateway's open payment", open("other"), paid, false, "no payment of this gateway"},
		{"it names another gateway's settled one", settled("other"), paid, false, "no payment of this gateway"},
		{"it names no payment", func(*ct.Shop) {}, paid, false, "no payment of this gateway has that action_id"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Gateway.SharedSecret = "secret"
			row.arrange(shop)
			c := shop.Begin()
			report, _, err := ReadCallback(c, "bank", []byte(row.body), webhook.Signature("secret", []byte(row.body)))
			ct.Must(t, err)
			answer, err := HearReport(c, "bank", report)
			ct.WantRefusal(t, err, row.refusal)
			ct.Want(t, "answered", answer != nil, row.answered)
		})
	}
}

func TestACallbackNeedsTheGatewaysSignature(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Gateway.SharedSecret = "secret"
	body := []byte(`{"success":false,"data":{"action_id":"act_17"}}`)
	_, _, err := ReadCallback(shop.Begin(), "bank", body, webhook.Signature("an old secret", body))
	ct.WantRefusal(t, err, "X-CommerceLayer-Signature must be")
}
