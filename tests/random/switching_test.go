package random

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"pgregory.net/rapid"
)

// newcomer is a subscriber of another system, who has some of the service BASIC every some weeks.
type newcomer struct {
	email, state          string
	weeks, quantity, unit int64
	next                  time.Time
}

const lookAhead = 30 * day

// runs returns the times that the newcomer is to be charged at.
func (n newcomer) runs(from time.Time) (times []string) {
	if n.state != "active" && n.state != "in trial" && n.state != "by hand" {
		return nil
	}
	for at := n.next; !at.After(from.Add(lookAhead)); at = at.Add(time.Duration(n.weeks) * 7 * day) {
		times = append(times, stamp(at))
	}
	return times
}

func dollars(amount int64) string { return fmt.Sprintf("%d.%02d", amount/100, amount%100) }

func wooFile(all []newcomer, now time.Time) string {
	file := "subscription_id,subscription_status,billing_email,start_date,trial_end_date,next_payment_date,end_date,billing_period,billing_interval," +
		"order_currency,payment_method,payment_method_post_meta,requires_manual_renewal,order_items\n"
	for i, n := range all {
		status, trial, next, end := "active", "0", n.next.Format(time.DateTime), "0"
		switch n.state {
		case "in trial":
			trial = next
		case "ending":
			status, next, end = "pending-cancel", "0", next
		case "paused":
			status = "on-hold"
		case "cancelled":
			status, next = "cancelled", "0"
		}
		file += fmt.Sprintf("%d,wc-%s,%s,%s,%s,%s,%s,week,%d,USD,stripe,_stripe_customer_id:cus_%[1]d|_stripe_source_id:pm_%[1]d,%[9]t,product_id:BASIC|quantity:%d|total:%s\n",
			i+1, status, n.email, now.Add(-day).Format(time.DateTime), trial, next, end, n.weeks, n.state == "by hand", n.quantity, dollars(n.quantity*n.unit))
	}
	return file
}

func stripeFile(all []newcomer, now time.Time) string {
	var lines strings.Builder
	for i, n := range all {
		price := fields{"id": basic, "currency": "usd", "unit_amount": n.unit, "recurring": fields{"interval": "week", "interval_count": n.weeks}}
		subscription := fields{
			"id": fmt.Sprint("sub_", i), "status": "active", "customer": fields{"id": fmt.Sprint("cus_", i), "email": n.email}, "default_payment_method": fmt.Sprint("pm_", i),
			"start_date": now.Add(-day).Unix(), "billing_cycle_anchor": n.next.Unix(), "cancel_at_period_end": n.state == "ending", "collection_method": "charge_automatically",
			"items": fields{"data": []fields{{"quantity": n.quantity, "current_period_end": n.next.Unix(), "price": price}}},
		}
		switch n.state {
		case "in trial":
			subscription["status"] = "trialing"
		case "paused":
			subscription["pause_collection"] = fields{"behavior": "void"}
		case "cancelled":
			subscription["status"] = "canceled"
		case "by hand":
			subscription["collection_method"] = "send_invoice"
		}
		_ = json.NewEncoder(&lines).Encode(subscription)
	}
	return lines.String()
}

// switchIn imports subscribers from another system into the shop as it now is. Each must be charged when that system would have.
// No one gets credit for time that they have not paid for.
func (g *game) switchIn() {
	g.bank.say(approved)
	g.hook.setDown(false)
	all := make([]newcomer, 5)
	for i := range all {
		all[i] = newcomer{
			email: fmt.Sprintf("newcomer%d@example.com", i), state: g.pick("active", "in trial", "by hand", "ending", "paused", "cancelled"),
			weeks: g.count(2, 5), quantity: g.count(2, 4), unit: g.count(3000, 9999), next: g.now.Add(g.hours(1, 12*24)).Truncate(time.Minute),
		}
	}
	write := rapid.SampledFrom([]func([]newcomer, time.Time) string{wooFile, stripeFile}).Draw(g.t, "layout")
	request := fields{"resource_type": "order_subscriptions", "inputs": write(all, g.now), "payment_method_map": fields{"stripe": g.market.PaymentMethod.ID}}
	g.t.Logf("import:\n%s", request["inputs"])
	g.merchant.Create("imports", request)

	began := g.now
	for _, n := range all {
		if n.state == "in trial" || n.state == "paused" {
			g.wantNoCreditForFewer(n)
		}
	}
	g.bank.newCharges()
	g.setClock(began.Add(lookAhead))
	charges := g.bank.newCharges()
	for _, n := range all {
		var times []string
		for _, o := range g.merchant.Get("/api/orders?sort=placed_at&filter[q][customer_email_eq]=" + n.email).Data {
			times = append(times, stamp(instant(o, "placed_at")))
			byCard := slices.ContainsFunc(charges, func(c charge) bool { return c.order == o.ID })
			carried := number(o, "total_amount_with_taxes_cents") == 0 // A hook's price can be under the gateway's minimum.
			if byCard != (n.state != "by hand" && !carried) {
				g.t.Fatalf("%+v: whether a card was charged is %t", n, byCard)
			}
			if got := number(o, "subtotal_amount_cents"); !g.Hooked && !g.SetsTotal && n.state != "in trial" && got != n.quantity*n.unit {
				g.t.Fatalf("%+v was billed %d", n, got)
			}
			g.seen[aSwitch]++
		}
		if !slices.Equal(times, n.runs(began)) {
			g.t.Fatalf("%+v was charged at %v, and not at %v", n, times, n.runs(began))
		}
	}
	g.run("verify")
}

func (g *game) wantNoCreditForFewer(n newcomer) {
	subscription := g.merchant.One("/api/order_subscriptions?filter[q][customer_email_eq]=" + n.email)
	if n.state == "paused" {
		g.merchant.Update(subscription, fields{"_activate": true})
		defer g.merchant.Update(subscription, fields{"_deactivate": true})
	}
	g.merchant.Update(g.merchant.One(subscription.Path()+"/order_subscription_items"), fields{"quantity": n.quantity - 1, "_prorate": true})
	if credit := number(g.merchant.One(subscription.Path()), "credit_amount_cents"); credit != 0 {
		g.t.Fatalf("%+v has made credit of %d from time that was given", n, credit)
	}
}
