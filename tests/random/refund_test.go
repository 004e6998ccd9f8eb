package random

import (
	"fmt"
	"net/http"
	"slices"
)

// lateOrder returns one of the last few orders.
func (g *game) lateOrder() *order {
	return g.orders[len(g.orders)-int(g.count(1, int64(min(len(g.orders), 3))))]
}

// latePayment returns one of the last few orders that the bank has money for. If there is none, any will do.
func (g *game) latePayment() *order {
	paid := slices.DeleteFunc(slices.Clone(g.orders), func(o *order) bool { return g.bank.payment(o.ID).held == 0 })
	if len(paid) == 0 {
		return g.lateOrder()
	}
	return paid[len(paid)-int(g.count(1, int64(min(len(paid), 3))))]
}

func (g *game) editOrder(o *order, edit fields) bool {
	return g.play(move{by: g.merchant, method: http.MethodPatch, on: o.resource, fields: edit, writesOff: true})
}

// undo is the merchant's refund of an order that was captured, or their cancellation of any other. A trial is left alone.
func (g *game) undo(o *order) {
	trigger := "_cancel"
	if g.bank.payment(o.ID).captured {
		trigger = "_refund"
	}
	if o.was != reversed && o.length != trialSpan {
		g.editOrder(o, fields{trigger: true})
	}
}

// capture takes an order's money if that is only authorized, and reports whether it has been taken.
func (g *game) capture(o *order) bool {
	if o.was == standing && o.Text("payment_status") == "authorized" {
		g.editOrder(o, fields{"_approve_and_capture": true})
	}
	return g.bank.payment(o.ID).captured
}

// refundInParts asks for some parts of an order's money back. Each has to be given just if that much is left.
func (g *game) refundInParts() {
	g.oneOf(func() {}, g.renewWithCreditAndUsage, g.runNow)
	o := g.latePayment()
	g.capture(o)
	for range g.count(1, 3) {
		p := g.bank.payment(o.ID)
		amounts := []int64{o.total() / 4, g.count(1, o.total()+1), o.total() * 2 / 3, p.held + 1, p.held}
		amount := max(amounts[g.count(0, int64(len(amounts)-1))], 1)
		due := p.captured && amount <= p.cost()
		if g.editOrder(o, fields{"_refund": true, "_refund_amount_cents": amount}) != due {
			g.t.Fatalf("of %d that are left, a refund of %d should be given: %v", p.cost(), amount, due)
		}
		if got := g.bank.payment(o.ID).refunded - p.refunded; due && got != amount {
			g.t.Fatalf("the bank has refunded %d, not %d", got, amount)
		}
	}
}

// renewWithCreditAndUsage leads to an order that has more to give back than time.
func (g *game) renewWithCreditAndUsage() {
	g.setCredit(g.count(100, 900))
	g.use(freeCalls + g.count(1, 200))
	g.waitForNext()
}

// dispute is a customer's claim at the bank.
type dispute struct {
	order *order
	id    string
	// Unless the bank callsBack, the merchant keeps a record of it.
	callsBack bool
	record    *resource
}

// goToTheBank opens a dispute, and may see it through, or else decides an old one.
func (g *game) goToTheBank() {
	if len(g.disputes) == 0 || g.count(0, 2) == 2 {
		g.oneOf(func() {}, g.renewWithCreditAndUsage, g.runNow)
		g.dispute(g.latePayment())
		g.oneOf(
			func() {},
			func() { g.wait(g.hours(1, 20*24)) },
			func() {
				g.resume()
				g.oneOf(g.waitForNext, g.runNow, func() { g.remove(calls) }, func() { g.setQuantity(g.customer, g.count(1, 5), true) })
			},
			func() { g.undo(g.lateOrder()) },
		)
	}
	g.decideADispute()
}

// decideADispute may have the bank decide the oldest.
func (g *game) decideADispute() {
	if len(g.disputes) > 0 && g.count(0, 3) < 3 {
		d := g.disputes[0]
		g.disputes = g.disputes[1:]
		g.report(d, g.pick("won", "lost", "won"))
	}
}

func (g *game) dispute(o *order) {
	if o.was != standing || !g.capture(o) {
		return
	}
	d := &dispute{order: o, id: fmt.Sprint("dispute-", g.seen[aStep]), callsBack: g.pick("bank", "merchant") == "bank"}
	g.disputes = append(g.disputes, d)
	g.report(d, "open")
	if !g.after.is("cancelled") && g.after.Text("status_reason") != "disputed" {
		g.t.Fatalf("the dispute has not stopped the subscription")
	}
}

// report moves a dispute's money, and tells the shop. The bank may repeat itself, or send old news late.
func (g *game) report(d *dispute, status string) {
	g.t.Logf("bank: the dispute %s of %s is %s", d.id, d.order, status)
	g.seen[aDispute+status]++
	g.proratedAtDispute = g.movements("prorated")
	g.bank.dispute(d.order.ID, status != "won")
	switch {
	case d.callsBack:
		for _, said := range []string{status, status, "open"}[:g.count(1, 3)] {
			g.callBack(fields{"dispute": fields{"id": d.id, "transaction_token": g.bank.payment(d.order.ID).token, "status": said}})
		}
	case d.record == nil:
		d.record = g.merchant.Create("disputes", fields{"order": d.order.resource, "token": d.id, "reason": "fraudulent"})
	default:
		g.merchant.Update(d.record, fields{"status": status})
	}
	g.settle(move{writesOff: true})
}

// resume has the customer start a stopped subscription again. After a dispute only the merchant can.
func (g *game) resume() {
	disputed := g.after.Text("status_reason") == "disputed"
	if g.ask("", fields{"_activate": true}) && disputed {
		g.t.Fatalf("the customer has resumed a disputed subscription")
	}
	if disputed {
		g.tell(fields{"_activate": true}, nil)
	}
}
