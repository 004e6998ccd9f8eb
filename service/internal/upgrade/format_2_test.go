package upgrade

import (
	"encoding/json"
	"strconv"
	"testing"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/ledger"
)

func TestMain(m *testing.M) { ct.Main(m) }

// old is a subscription as format 1 wrote it: no line has an entry, and those of the source order do not name it.
// It began on 1 April 2027 with three seats at 1200, and the clock is at 21 April.
type old struct {
	*ct.Shop
	sub    *resources.Subscription
	item   *resources.SubscriptionItem
	source *resources.LineItem
}

func newOld(t *testing.T) *old {
	o := &old{Shop: ct.NewShop(t)}
	o.Installation.Format = 0
	o.sub, o.item = o.Subscribe("sub")
	o.sub.Ledgered, o.item.Quantity, o.item.DoNotShip = false, 3, true
	o.PutOn(&o.item.Goods, o.Plan("seat", o.Coffee, 1200))
	o.order(o.sub.SourceOrderID)
	o.source = ct.Add(o.Shop, "", &resources.LineItem{OrderID: o.sub.SourceOrderID, Goods: o.item.Goods})
	o.item.SourceLineItemID = o.source.ID
	return o
}

func (o *old) order(id string) *resources.Order {
	return ct.Add(o.Shop, id, &resources.Order{Number: id, Status: resources.OrderPlaced, PaymentStatus: resources.Authorized, PlacedAt: o.sub.StartsAt})
}

// paidUntil makes the last paid period run from one time to another.
func (o *old) paidUntil(from, to time.Time) {
	o.sub.PaidThroughAt, o.sub.NextRunAt, o.sub.Period = to, to, holding.Span{From: from, To: to}.Seconds()
}

// renew adds a paid run for the next month.
func (o *old) renew() {
	o.sub.Occurrencies++
	from := o.sub.PaidThroughAt
	o.paidUntil(from, from.AddDate(0, 1, 0))
	order := o.order("renewal-" + strconv.FormatInt(o.sub.Occurrencies, 10))
	order.SubscriptionID = o.sub.ID
	ct.Add(o.Shop, "", &resources.LineItem{OrderID: order.ID, SubscriptionID: o.sub.ID, Goods: o.item.Goods})
	ct.Add(o.Shop, "", &resources.Run{
		SubscriptionID: o.sub.ID, Cycle: o.sub.Occurrencies, Status: resources.RunCompleted, TargetOrderID: order.ID, ScheduledAt: from, Covers: o.sub.PaidThroughAt,
	})
}

// migrate returns a change on the migrated data.
func (o *old) migrate(t *testing.T) *change.Change {
	o.Store()
	ct.Must(t, Run(t.Context(), o.Shop.Shop))
	return o.Begin()
}

// prorate returns the charge for a quantity at a price, or the credit as a negative amount. Another price is another plan.
func (o *old) prorate(t *testing.T, c *change.Change, quantity, unit int64) int64 {
	s, edited := ct.In(c, o.sub), *ct.In(c, o.item)
	newPlan := unit != edited.Unit
	if edited.Quantity = quantity; newPlan {
		o.PutOn(&edited.Goods, o.Plan("other", o.Coffee, unit))
	}
	p, err := ledger.Prorate(c, s, s, &edited, newPlan)
	ct.Must(t, err)
	for _, credit := range p.Credits {
		p.Charge -= credit.Amount
	}
	return p.Charge
}

func TestWhatTimeThatWasPaidInFormat1IsWorth(t *testing.T) {
	firstMonth := func(*old) {}
	firstYear := func(o *old) {
		// 183 of its 366 days are left.
		o.sub.Frequency, o.Now = "yearly", ct.At("2027-10-01 09:00")
		o.paidUntil(o.sub.StartsAt, ct.At("2028-04-01 09:00"))
	}
	trial := func(o *old) {
		// It is free until 1 June, which leaves 10 days, and the period after it has 30.
		o.sub.Anchor, o.Now = ct.At("2027-06-01 09:00"), ct.At("2027-05-22 09:00")
		o.paidUntil(ct.At("2027-05-12 09:00"), o.sub.Anchor)
		o.sub.InTrial, o.source.Total, o.item.PaidIn = true, 0, 1
	}
	ahead := func(o *old) {
		o.renew()
		o.renew()
	}
	for _, row := range []struct {
		story                string
		arrange              func(*old)
		quantity, unit, want int64
	}{
		{"two seats fewer for a third of the first month", firstMonth, 1, 1200, -800},
		{"one more for a third of the first month", firstMonth, 4, 1200, 400},
		{"a cheaper plan for half of the first year", firstYear, 3, 500, -1050},
		{"a dearer plan for half of the first year", firstYear, 3, 2000, 1200},
		{"fewer seats in a free trial", trial, 1, 1200, 0},
		{"a cheaper plan in a free trial", trial, 3, 500, 0},
		{"a dearer plan in a free trial", trial, 3, 2000, 800},
		{"two seats fewer, with two periods paid ahead", ahead, 1, 1200, -5600},
		{"one more, with two periods paid ahead", ahead, 4, 1200, 2800},
		{"seats that were given back before paying ahead are not credited again", func(o *old) {
			o.source.Quantity, o.source.Total = 10, 12000
			ct.Add(o.Shop, "then", &resources.Event{ResourceID: o.sub.ID, Changes: resources.Changes{"credit_amount_cents": {}, "subtotal_amount_cents": {}}})
			ahead(o)
		}, 1, 1200, -5600},
		{"seats that were only dropped from the next order are still paid for", func(o *old) {
			o.source.Quantity, o.source.Total = 10, 12000
			ahead(o)
		}, 1, 1200, -8400},
		{"no more than the source order paid", func(o *old) { o.source.Total = 450 }, 1, 1200, -300},
	} {
		t.Run(row.story, func(t *testing.T) {
			o := newOld(t)
			row.arrange(o)
			ct.Want(t, "difference", o.prorate(t, o.migrate(t), row.quantity, row.unit), row.want)
		})
	}
}

func TestTimeThatAPauseWillGiveBackKeepsItsWorth(t *testing.T) {
	o := newOld(t)
	pause := holding.Span{From: ct.At("2027-04-16 09:00"), To: ct.At("2027-06-01 09:00")}
	o.sub.Status, o.sub.PausedAt, o.Now = resources.Inactive, pause.From, pause.To
	c := o.migrate(t)
	s := ct.In(c, o.sub)
	ledger.FollowPause(c, s, pause, pause.Seconds())
	ct.Want(t, "paid through", s.PaidThroughAt, ct.At("2027-06-16 09:00"))
	ct.Want(t, "two seats fewer for half a month", o.prorate(t, c, 1, 1200), -1200)
}

func TestWhoseEndDateOneOfFormat1Is(t *testing.T) {
	const merchant, customer = "application:till", "customer:ada"
	type edit struct{ actor, field string }
	end := ct.At("2027-09-01 09:00")
	for _, row := range []struct {
		story                     string
		history                   []edit
		shopsExpiry, shopsCancels bool
	}{
		{"the merchant's, without a history", nil, true, true},
		{"the merchant set both", []edit{{merchant, "expires_at"}, {merchant, "cancel_at"}}, true, true},
		{"the customer set the expiry", []edit{{customer, "expires_at"}, {merchant, "cancel_at"}}, false, true},
		{"the customer set the cancellation last", []edit{{merchant, "cancel_at"}, {customer, "cancel_at"}}, true, false},
		{"the merchant set it last", []edit{{customer, "cancel_at"}, {merchant, "cancel_at"}}, true, true},
		{"the customer changed something else", []edit{{merchant, "cancel_at"}, {customer, "frequency"}}, true, true},
	} {
		t.Run(row.story, func(t *testing.T) {
			o := newOld(t)
			o.sub.ExpiresAt, o.sub.CancelAt = end, end
			for _, e := range row.history {
				changes := resources.Changes{e.field: {json.RawMessage(`null`), json.RawMessage(`"changed"`)}}
				ct.Add(o.Shop, "", &resources.Event{ResourceID: o.sub.ID, Actor: e.actor, Changes: changes})
			}
			s := ct.In(o.migrate(t), o.sub)
			ct.Want(t, "the expiry is the merchant's", s.ShopExpiresAt.Equal(end), row.shopsExpiry)
			ct.Want(t, "the cancellation is the merchant's", s.ShopCancelAt.Equal(end), row.shopsCancels)
			ct.Want(t, "the dates", []time.Time{s.ExpiresAt, s.CancelAt}, []time.Time{end, end})
		})
	}
}

func TestAWaitWithoutAnEndGetsOneFromTheDayOfTheMigration(t *testing.T) {
	o := newOld(t)
	unpaid := ct.Add(o.Shop, "unpaid", &resources.Order{Number: "unpaid", Status: resources.OrderPending, SubscriptionID: o.sub.ID})
	o.sub.PastDue, o.sub.UnpaidOrderID, o.sub.Declines = true, unpaid.ID, 1
	c := o.migrate(t)
	if got, want := ct.In(c, o.sub).GiveUpAt, c.Now.AddDate(0, 0, 11); !got.Equal(want) {
		t.Errorf("it is given up at %s, want %s", got, want)
	}
}

func TestStripesCardsGetTheirBrandAndDigits(t *testing.T) {
	o := newOld(t)
	fromStripe := ct.Add(o.Shop, "", &resources.CustomerPaymentSource{Name: "visa 4242"})
	named := ct.Add(o.Shop, "", &resources.CustomerPaymentSource{Name: "Work card 2024"})
	c := o.migrate(t)
	for entry, want := range map[*resources.CustomerPaymentSource]string{fromStripe: "visa/4242", named: "/"} {
		if got := ct.In(c, entry); got.Brand+"/"+got.Last4 != want {
			t.Errorf("%s has the brand %q and the digits %q, want %s", entry.Name, got.Brand, got.Last4, want)
		}
	}
}
