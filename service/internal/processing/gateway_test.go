package processing

import (
	"testing"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/schema"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

func TestEachReplyOfAWaveSettlesItsOwnAttemptOnce(t *testing.T) {
	shop := ct.NewShop(t)
	var wave []payments.Reply
	for id, verdict := range map[string]resources.Verdict{"paid": ct.Yes, "declined": ct.NoFunds, "unclear": {}} {
		o := ct.Add(shop, id, &resources.Order{Status: resources.OrderPending, TotalWithTaxes: 1500, GatewayID: "bank", AttemptID: id})
		a := ct.Add(shop, id, resources.NewPaymentAttempt(o, resources.Authorizing, "system"))
		a.Lease(shop.Now)
		wave = append(wave, payments.Reply{Call: payment.Call{Attempt: a}, Verdict: verdict})
	}
	shop.Store()
	p := Processor{payments.Caller{Shop: shop.Shop}}
	for range 2 {
		ct.Must(t, p.settleAll(t.Context(), wave))
	}
	c := shop.Begin()
	ct.Want(t, "the paid order", state(unit.Get[*resources.Order](c, "paid")), "placed authorized")
	ct.Want(t, "the declined order", state(unit.Get[*resources.Order](c, "declined")), "pending unpaid")
	ct.Want(t, "recorded", schema.IDsOf(unit.Every[*resources.Authorization](c)), []string{"declined", "paid"})
	ct.Want(t, "still open", schema.IDsOf(unit.Every[*resources.PaymentAttempt](c)), []string{"unclear"})
}
