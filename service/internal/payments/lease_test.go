package payments

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestMain(m *testing.M) { ct.Main(m) }

type attempt = resources.PaymentAttempt

// checkOut adds the cart with an open authorization that Ada has asked for, and that no call has carried yet.
func checkOut(shop *ct.Shop) (*resources.Order, *attempt) {
	o, _ := shop.Cart()
	o.GatewayID, o.AttemptID = "bank", "attempt"
	return o, ct.Add(shop, "attempt", resources.NewPaymentAttempt(o, resources.Authorizing, "customer:ada"))
}

func TestWhenAGatewayMayBeCalled(t *testing.T) {
	for _, row := range []struct {
		story      string
		restsUntil string
		arrange    func(*attempt)
		want       bool
	}{
		{"a new attempt", "", func(*attempt) {}, true},
		{"one that is due just now", "", func(a *attempt) { a.DueAt = ct.At("2027-04-21 09:00") }, true},
		{"one that is due in a second", "", func(a *attempt) { a.DueAt = ct.At("2027-04-21 09:00:01") }, false},
		{"another process is calling", "", func(a *attempt) { a.LeasedUntil = ct.At("2027-04-21 09:00:01") }, false},
		{"that process has died", "", func(a *attempt) { a.LeasedUntil = ct.At("2027-04-21 09:00") }, true},
		{"the gateway is deleted", "", func(a *attempt) { a.GatewayID = "gone" }, false},
		{"it rests, but a customer waits", "2027-04-21 10:00", func(*attempt) {}, true},
		{"it rests, and the customer has had one call", "2027-04-21 10:00", func(a *attempt) { a.Calls = 1 }, false},
		{"it rests, and this is a renewal", "2027-04-21 10:00", func(a *attempt) { a.Renewal = true }, false},
		{"it rests, and a worker asked", "2027-04-21 10:00", func(a *attempt) { a.Actor = "system" }, false},
		{"its rest is over", "2027-04-21 09:00", func(a *attempt) { a.Renewal = true }, true},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Gateway.HeldUntil = ct.At(row.restsUntil)
			_, a := checkOut(shop)
			row.arrange(a)
			ct.Want(t, "may call", MayCall(shop.Begin(), a, shop.Now), row.want)
		})
	}
}

func TestALeasedCallIsNotMadeTwice(t *testing.T) {
	shop := ct.NewShop(t)
	checkOut(shop)
	c := shop.Begin()
	first, err := Lease(c, []string{"attempt"})
	ct.Must(t, err)
	second, err := Lease(c, []string{"attempt"})
	ct.Must(t, err)
	ct.Want(t, "calls", []int{len(first), len(second)}, []int{1, 0})
}

func TestACaptureActsOnTheAuthorizationThatSucceeded(t *testing.T) {
	shop := ct.NewShop(t)
	_, a := checkOut(shop)
	a.Operation = resources.Capturing
	ct.Add(shop, "", &resources.Authorization{Transaction: resources.Transaction{OrderID: "cart", Token: "tx_good", Succeeded: true}})
	ct.Add(shop, "", &resources.Authorization{Transaction: resources.Transaction{OrderID: "cart", Token: "tx_declined"}})
	calls, err := Lease(shop.Begin(), []string{"attempt"})
	ct.Must(t, err)
	ct.Want(t, "token", calls[0].Prior.Token, "tx_good")
}
