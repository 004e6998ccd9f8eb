package lifecycle

import (
	"strings"
	"testing"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

type subscription = resources.Subscription

// startRenewal moves the clock to 1 May, and stores the runs of some subscriptions
// with the one order that they share. Its charge is open, and no call has carried it yet.
func startRenewal(t *testing.T, shop *ct.Shop, ids ...string) {
	t.Helper()
	shop.Now = ct.At("2027-05-01 09:00")
	shop.Do(func(c *change.Change) {
		all := unit.All[*subscription](c, "id", ids...)
		d := orders.Draft{Order: all[0].TargetOrder()}
		d.Order.ID = "renewal"
		for _, s := range all {
			run, err := s.OpenCycle(shop.Model, c.Now)
			ct.Must(t, err)
			run.Start(c.Now)
			run.ID, run.TargetOrderID, s.UnpaidOrderID = s.ID+"-run", "renewal", "renewal"
			c.Insert(run)
			d.Order.OpenRuns = append(d.Order.OpenRuns, run.ID)
			for _, item := range items.Of(c, s) {
				line := item.LineItem()
				line.Entry = s.NewEntry(item, run.Span())
				d.Lines = append(d.Lines, line)
				run.Counted = append(run.Counted, item.ID)
			}
		}
		ct.Must(t, orders.PriceWith(c, d.Order, d.Lines, ledger.Reductions(c, all[0], d.Lines)))
		ledger.Bill(c, d.Lines...)
		orders.Create(c, d, all[0])
		catalogue.TakeStock(c, d.Lines)
		Follow(c, orders.ChargeRenewal(c, d.Order))
	})
}

// renewing returns a change in which a subscription's renewal is being charged, and its copy of that.
func renewing(t *testing.T, shop *ct.Shop, s *subscription) (*change.Change, *subscription) {
	t.Helper()
	startRenewal(t, shop, s.ID)
	c := shop.Begin()
	return c, ct.In(c, s)
}

func renewal(c *change.Change) *resources.Order { return unit.Get[*resources.Order](c, "renewal") }

func runOf(c *change.Change, s *subscription) *resources.Run {
	return unit.Get[*resources.Run](c, s.ID+"-run")
}

// answer has the gateway answer the renewal's charge.
func answer(c *change.Change, v resources.Verdict) {
	o := renewal(c)
	Follow(c, orders.TakeAnswer(c, o, payments.Answer{Attempt: payments.AttemptOf(c, o), Verdict: v}))
}

// state is a status with its reason.
func state(s *subscription) string {
	return strings.TrimSpace(string(s.Status) + " " + string(s.StatusReason))
}
