package processing

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

// asking returns a request that sends the cart some triggers.
func asking(triggers ...string) change.Edit {
	values := change.Fields{}
	for _, trigger := range triggers {
		values[trigger] = true
	}
	return change.NewEdit(resources.Orders, "cart", values)
}

func send(t *testing.T, c *change.Change, triggers ...string) *resources.Order {
	t.Helper()
	o, err := change.Save(c, asking(triggers...), SaveOrder)
	ct.Must(t, err)
	return o
}

// answerAll has the gateway give one verdict to each call until there is none, and returns what it was asked.
func answerAll(c *change.Change, o *resources.Order, v resources.Verdict) (asked []string) {
	for o.Paying() {
		a := payments.AttemptOf(c, o)
		asked = append(asked, string(a.Operation))
		Settle(c, payments.Answer{Attempt: a, Verdict: v})
	}
	return asked
}

func state(o *resources.Order) string { return string(o.Status) + " " + string(o.PaymentStatus) }

// monthlyCart adds the cart, with its coffee every month.
func monthlyCart(shop *ct.Shop) {
	_, line := shop.Cart()
	line.Frequency = "monthly"
}

func TestTriggersAreTakenInTheOrderOfAnOrdersLife(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Cart()
	for _, row := range []struct {
		story    string
		triggers []string
		verdict  resources.Verdict
		asked    []string
		want     string
	}{
		{"place", []string{"_place"}, ct.Yes, []string{"authorize"}, "placed authorized"},
		{"capture, approve and place", []string{"_capture", "_approve", "_place"}, ct.Yes, []string{"authorize", "capture"}, "approved paid"},
		{"all the way to a refund", []string{"_refund", "_approve_and_capture", "_place"}, ct.Yes, []string{"authorize", "capture", "refund"}, "approved refunded"},
		{"a decline drops what waited", []string{"_place", "_approve_and_capture"}, ct.NoFunds, []string{"authorize"}, "pending unpaid"},
		{"cancel voids what place has authorized", []string{"_place", "_cancel"}, ct.Yes, []string{"authorize", "void"}, "cancelled voided"},
	} {
		t.Run(row.story, func(t *testing.T) {
			c := shop.Begin()
			o := send(t, c, row.triggers...)
			ct.Want(t, "calls", answerAll(c, o, row.verdict), row.asked)
			ct.Want(t, "order", state(o), row.want)
			ct.Want(t, "still waiting", o.Waiting, nil)
		})
	}
}

func TestCancellingDuringAPayment(t *testing.T) {
	for _, row := range []struct {
		story string
		sent  int64
		asked []string
		want  string
	}{
		{"one that was never sent is withdrawn", 0, nil, "cancelled unpaid"},
		{"one that was is voided when it arrives", 1, []string{"authorize", "void"}, "cancelled voided"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			monthlyCart(shop)
			shop.Do(func(c *change.Change) {
				o := send(t, c, "_place", "_create_subscriptions")
				payments.AttemptOf(c, o).Sent = row.sent
			})
			c := shop.Begin()
			o := send(t, c, "_cancel")
			ct.Want(t, "calls", answerAll(c, o, ct.Yes), row.asked)
			ct.Want(t, "order", state(o), row.want)
			ct.Want(t, "subscriptions", len(unit.Every[*resources.Subscription](c)), 0)
			ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, 10)
		})
	}
}
