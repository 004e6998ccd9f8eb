package orders

import (
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

// cartWithCoupon adds a cart of one monthly coffee, with a coupon for 10% off that one order can take.
func cartWithCoupon(shop *ct.Shop) (*resources.Order, *resources.Discount) {
	o, line := shop.Cart()
	line.Frequency = "monthly"
	o.CouponCode = "welcome"
	return o, ct.Add(shop, "coupon", &resources.Discount{Code: "WELCOME", Percentage: new(int64(10)), UsageLimit: new(int64(1))})
}

// place returns a cart that has been priced and sent _place, in a change with no events so far.
func place(t *testing.T, shop *ct.Shop, o *resources.Order) (*change.Change, *resources.Order) {
	t.Helper()
	c := shop.Begin()
	o = ct.In(c, o)
	ct.Must(t, Reprice(c, o))
	_, err := Place(c, o)
	ct.Must(t, err)
	c.TakeEvents()
	return c, o
}

// answer has the gateway answer an order's open attempt.
func answer(c *change.Change, o *resources.Order, v resources.Verdict) News {
	return TakeAnswer(c, o, payments.Answer{Attempt: payments.AttemptOf(c, o), Verdict: v})
}

// wantNews compares orders by identity.
func wantNews(t *testing.T, got, want News) {
	t.Helper()
	if got != want {
		t.Errorf("news: got %#v, want %#v", got, want)
	}
}

func TestWhichNewsAnAnswerGives(t *testing.T) {
	type order = resources.Order
	type attempt = resources.PaymentAttempt
	checkout := func(*order, *attempt) {}
	renewal := func(o *order, a *attempt) { o.OpenRuns, a.Renewal = []string{"run"}, true }
	paidByHand := func(o *order, _ *attempt) { o.OpenRuns = []string{"run"} }
	usageBill := func(o *order, a *attempt) { o.Extra, a.Renewal = true, true }
	upgrade := func(o *order, _ *attempt) { o.Extra, o.Change = true, &resources.ItemChange{} }
	capture := func(o *order, a *attempt) { o.Status, a.Operation = resources.OrderPlaced, resources.Capturing }
	token := func(_ *order, a *attempt) { a.Operation = resources.Tokenizing }
	none := func(*order) News { return nil }
	for _, row := range []struct {
		story   string
		arrange func(*order, *attempt)
		verdict resources.Verdict
		want    func(*order) News
	}{
		{"a checkout is paid", checkout, ct.Yes, func(o *order) News { return Placed{Order: o, ByHand: true} }},
		{"a checkout is declined", checkout, ct.NoFunds, none},
		{"a renewal is paid", renewal, ct.Yes, func(o *order) News { return Placed{Order: o} }},
		{"a renewal is declined", renewal, ct.NoFunds, func(o *order) News { return RenewalDeclined{Order: o, Verdict: ct.NoFunds} }},
		{"a customer pays a renewal", paidByHand, ct.Yes, func(o *order) News { return Placed{Order: o, ByHand: true} }},
		{"a customer fails to", paidByHand, ct.NoFunds, func(o *order) News { return StillUnpaid{o, ct.NoFunds} }},
		{"a usage bill is declined", usageBill, ct.NoFunds, func(o *order) News { return BillDeclined{Order: o, Verdict: ct.NoFunds} }},
		{"a prorated change is declined", upgrade, ct.NoFunds, func(o *order) News { return Cancelled{Order: o} }},
		{"a capture succeeds", capture, ct.Yes, none},
		{"a capture is declined", capture, ct.NoFunds, none},
		{"the gateway will not keep a card", token, ct.NoFunds, func(o *order) News { return CardNotSaved{o, ct.NoFunds} }},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			o, _ := shop.Cart()
			c, o := place(t, shop, o)
			row.arrange(o, payments.AttemptOf(c, o))
			wantNews(t, answer(c, o, row.verdict), row.want(o))
			ct.Want(t, "still paying", o.Paying(), false)
		})
	}
}

func TestADeclinedCheckoutHoldsNothing(t *testing.T) {
	shop := ct.NewShop(t)
	o, coupon := cartWithCoupon(shop)
	c, o := place(t, shop, o)
	answer(c, o, ct.NoFunds)
	ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, 10)
	ct.Want(t, "uses of the coupon", ct.In(c, coupon).UsageCount, 0)
	ct.Want(t, "refusal", o.Refusal, "Not enough funds (insufficient_funds)")
	ct.WantEvents(t, c, "authorizations.failed")
}

func TestARenewalThatACustomerFailsToPayKeepsItsStock(t *testing.T) {
	shop := ct.NewShop(t)
	o, _ := shop.Cart()
	o.OpenRuns = []string{"run"}
	c, o := place(t, shop, o)
	answer(c, o, ct.NoFunds)
	ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, 9)
}

func TestAnAuthorizationTakesTheIDOfItsAttempt(t *testing.T) {
	shop := ct.NewShop(t)
	o, _ := shop.Cart()
	c, o := place(t, shop, o)
	key := o.AttemptID
	answer(c, o, ct.Yes)
	ct.Want(t, "authorizations", schema.IDsOf(unit.Every[*resources.Authorization](c)), []string{key})
}

func TestWhetherACaptureFollowsAnAuthorization(t *testing.T) {
	for _, row := range []struct {
		story       string
		autoCapture bool
		waiting     []string
		want        bool
	}{
		{"not by default", false, nil, false},
		{"with auto_capture", true, nil, true},
		{"unless a cancellation waits", true, []string{"_cancel"}, false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.ByCard.AutoCapture = row.autoCapture
			o, _ := shop.Cart()
			o.Waiting = row.waiting
			c, o := place(t, shop, o)
			answer(c, o, ct.Yes)
			ct.Want(t, "capturing", o.Paying(), row.want)
		})
	}
}
