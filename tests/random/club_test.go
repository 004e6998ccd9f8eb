package random

import (
	"net/http"
	"slices"
	"time"

	"rondo/fixtures"
)

const (
	clubEmail = "club@example.com"

	aWrittenTime = "paid times set by the merchant"
	aLockedEnd   = "endings refused by a lock"
	aBilledCycle = "failed cycles billed on resuming"
)

// club is a market of its own. Its member is on a weekly plan with lock_subscription, and may pause for 2 days or for a week.
type club struct {
	*game
	fixtures.Market
	member       *fixtures.Builder
	subscription *resource
	tiers        []*resource
	policy       string
	// boughtUntil is when the last time ends that money was paid for. ordersSeen counts the orders that it has followed.
	boughtUntil time.Time
	ordersSeen  int
}

// joinTheClub holds that given time never becomes credit, that pauses and locks hold, and that a failed cycle is billed once.
func (g *game) joinTheClub() {
	c := g.openClub()
	c.subscription = c.buy(fixtures.Line{Code: "SEAT", Quantity: g.count(1, 4), Frequency: weekly})
	c.followOrders()
	for range 14 {
		g.oneOf(c.setPaidTime, c.setPaidTime, c.prorate, c.prorate, c.pause, c.tryToLeave, c.refund, func() { g.setClock(g.now.Add(g.hours(1, 6*24))) })
		c.followOrders()
	}
	c.member.Update(c.membership(), fields{"_cancel": true})
	c.failACycle()
	g.run("verify")
}

func (g *game) openClub() *club {
	m := g.merchant
	c := &club{game: g, Market: m.OpenMarket("club", "USD"), policy: g.pick("next_on_schedule", "keep", "reset", "extend")}
	m.Update(c.PaymentMethod, fields{"auto_capture": true})
	m.Update(c.Model, fields{
		"frequencies": []string{weekly}, "pause_durations": []string{"2 days", "1 week"}, "resume_policy": c.policy,
		"bill_failed_cycle_on_resume": true, "group_same_day": true,
	})
	for i, code := range []string{"SEAT", "BOX"} {
		m.Create("prices", fields{"sku": m.Create("skus", fields{"code": code, "name": code, "do_not_ship": true}), "price_list": c.PriceList, "amount_cents": 9100})
		c.tiers = append(c.tiers, m.Create("subscription_plans", fields{
			"sku_code": code, "market": c.Market.Market, "frequency": weekly, "unit_amount_cents": 9100 * (i + 1), "membership_group": "club", "lock_subscription": true,
		}))
	}
	m.Sell(c.Market, fixtures.Line{Code: "WINE", Name: "Wine", Cents: 9000})
	c.member = g.newShopper("club", clubEmail)
	return c
}

func (c *club) buy(line fixtures.Line) *resource {
	cart := c.merchant.Update(c.merchant.Cart(c.Market, clubEmail, line), fields{"_place": true, "_create_subscriptions": true})
	return c.merchant.One(cart.Path() + "/order_subscriptions")
}

func (c *club) fresh() *resource      { return c.merchant.One(c.subscription.Path()) }
func (c *club) membership() *resource { return c.member.One("/api/memberships") }
func (c *club) ordersOf(subscription *resource) []*resource {
	return c.merchant.Get(subscription.Path() + "/orders?page[size]=200").Data
}

// statusOf returns that of the member's edit.
func (c *club) statusOf(record *resource, edit fields) int {
	reply, err := c.member.Client.Do(c.t.Context(), http.MethodPatch, record.Path(), fixtures.Body(record.Type, record.ID, edit))
	c.must(err)
	return reply.Status
}

func (c *club) followOrders() {
	if n := len(c.ordersOf(c.subscription)) + 1; n > c.ordersSeen {
		c.ordersSeen, c.boughtUntil = n, instant(c.fresh(), "paid_through_at")
	}
}

func (c *club) setPaidTime() {
	until, before := c.now.Add(c.hours(1, 20*24)), c.fresh()
	after := c.merchant.Update(c.subscription, fields{"paid_through_at": stamp(until)})
	if instant(before, "paid_through_at").Equal(until) {
		return
	}
	ends := []time.Time{instant(after, "paid_through_at"), instant(after, "next_run_at"), instant(c.membership(), "expires_at")}
	if slices.ContainsFunc(ends, func(end time.Time) bool { return !end.Equal(until) }) || after.Text("credit_amount_cents") != before.Text("credit_amount_cents") {
		c.t.Fatalf("set to %s, the paid time, the next run and the membership are at %v, with credit of %s", until, ends, after.Text("credit_amount_cents"))
	}
	if until.Before(c.boughtUntil) {
		c.boughtUntil = until
	}
	c.seen[aWrittenTime]++
}

func (c *club) prorate() {
	before := c.fresh()
	c.member.Update(c.member.One(before.Path()+"/order_subscription_items"), fields{"subscription_plan": c.tiers[c.count(0, 1)], "quantity": c.count(1, 4), "_prorate": true})
	gained := number(c.fresh(), "credit_amount_cents") - number(before, "credit_amount_cents")
	const dearest = 4 * 2 * 9100
	if most := cents(dearest).share(max(c.boughtUntil.Sub(c.now), 0), 7*day) * 8 / 7; cents(gained) > most {
		c.t.Fatalf("with time bought until %s, a change has given credit of %d", c.boughtUntil, gained)
	}
}

// pause tries any number of days, and then to make an allowed pause longer than a week.
func (c *club) pause() {
	start, days := c.now, time.Duration(c.count(1, 8))
	status := c.statusOf(c.subscription, fields{"_deactivate": true, "resume_at": stamp(start.Add(days * day))})
	if allowed := days == 2 || days == 7; allowed != (status == http.StatusOK) {
		c.t.Fatalf("a pause of %d days has the status %d", days, status)
	}
	if status != http.StatusOK {
		c.member.Update(c.subscription, fields{"_pause_for": "2 days"})
	}
	c.setClock(start.Add(c.hours(1, 47)))
	if c.statusOf(c.subscription, fields{"_pause_for": "1 week"}) == http.StatusOK || !instant(c.fresh(), "paused_at").Equal(start) {
		c.t.Fatalf("the pause from %s has been made longer, or has lost its start", start)
	}
	c.member.Update(c.subscription, fields{"_activate": true})
}

func (c *club) tryToLeave() {
	if c.membership().Text("status") != "active" {
		return
	}
	end := stamp(c.now.Add(c.hours(1, 500)))
	edit := []fields{{"_cancel": true}, {"_cancel_at_period_end": true}, {"cancel_at": end}, {"expires_at": end}}[c.count(0, 3)]
	if status := c.statusOf(c.subscription, edit); status != http.StatusLocked {
		c.t.Fatalf("%v of a locked subscription has the status %d", edit, status)
	}
	c.seen[aLockedEnd]++
}

func (c *club) refund() {
	orders := append(c.ordersOf(c.subscription), c.merchant.One(c.subscription.Path()+"/source_order"))
	if o := orders[c.count(0, int64(len(orders))-1)]; o.Text("payment_status") == "paid" {
		c.merchant.Update(o, fields{"_refund": true})
	}
}

// failACycle has two subscriptions with different keys run out of stock. One is resumed, and the other ended by its count.
func (c *club) failACycle() {
	m, wine := c.merchant, fixtures.Line{Code: "WINE", Quantity: 1, Frequency: weekly}
	resumed, apart := c.buy(wine), m.Update(c.buy(wine), fields{"group_key": "cellar"})
	if preview := m.One(apart.Path() + "/upcoming_runs"); number(preview, "subtotal_amount_cents") != 9000 {
		c.t.Fatalf("a subscription with a key of its own would share an order of %s", preview.Text("subtotal_amount_cents"))
	}
	stock, due := m.Create("stock_items", fields{"sku_code": "WINE", "quantity": 0}), instant(resumed, "next_run_at")
	c.setClock(due.Add(c.hours(1, 6*24)))
	m.Update(stock, fields{"quantity": 9})
	next := due.Add(7 * day)
	if c.policy == "reset" || c.policy == "extend" {
		next = c.now.Add(7 * day).Truncate(time.Minute)
	}
	for _, edit := range []fields{{"_activate": true}, {"_pause_for": "2 days"}, {"_activate": true}} {
		resumed = c.member.Update(resumed, edit)
	}
	if n := len(c.ordersOf(resumed)); n != 1 || !instant(resumed, "next_run_at").Equal(next) {
		c.t.Fatalf("under %s, resuming has made %d orders, and the next is at %s in place of %s", c.policy, n, resumed.Text("next_run_at"), next)
	}
	if reason := m.Update(apart, fields{"runs_remaining": 0}).Text("status_reason"); reason != "completed" || len(c.ordersOf(apart)) > 0 {
		c.t.Fatalf("with no runs left, it is %s, or has had an order", reason)
	}
	c.seen[aBilledCycle]++
	c.checkCalendar(resumed)
}

// checkCalendar holds a preview on weekdays only to the dates of a mixed span, or to the last days of the months.
func (c *club) checkCalendar(subscription *resource) {
	const monthEnds = "0 9 L * *"
	shifts, frequency := c.pick("never", "any_closed_day"), c.pick("1 month 15 days", monthEnds)
	c.merchant.Update(c.Model, fields{"run_weekdays": []string{"mon", "tue", "wed", "thu", "fri"}, "shift_anchor": shifts})
	anchor := time.Date(c.now.Year()+1, 1, int(c.count(1, 26)), 9, 0, 0, 0, time.UTC)
	c.merchant.Update(subscription, fields{"frequency": frequency, "next_run_at": stamp(anchor)})
	date, periods := anchor, 0
	for _, run := range c.merchant.Get(subscription.Path() + "/upcoming_runs?page[size]=4").Data {
		open := date
		for open.Weekday() == time.Saturday || open.Weekday() == time.Sunday {
			open = open.Add(day)
		}
		if !instant(run, "run_at").Equal(open) {
			c.t.Fatalf("%s, shifting %s, runs at %s in place of %s", frequency, shifts, run.Text("run_at"), open)
		}
		if shifts != "never" && open.After(date) {
			anchor, periods = open, 0
		}
		periods++
		date = monthsAfter(anchor, periods).AddDate(0, 0, 15*periods)
		if frequency == monthEnds {
			date = monthEnd(open.Add(day))
		}
	}
}

func monthEnd(t time.Time) time.Time { return t.AddDate(0, 1, 1-t.Day()).Add(-day) }

func monthsAfter(t time.Time, months int) time.Time {
	first := t.AddDate(0, months, 1-t.Day())
	return first.AddDate(0, 0, min(t.Day(), monthEnd(first).Day())-1)
}
