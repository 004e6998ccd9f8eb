package random

import (
	"net/http"
	"time"

	"pgregory.net/rapid"

	"rondo/fixtures"
)

// moves are what can happen next, by name. Those that are listed twice happen more often.
func (g *game) moves() map[string]func(*rapid.T) {
	moves := map[string]func(*rapid.T){}
	for name, do := range map[string]func(){
		"hours pass":       func() { g.wait(g.hours(1, 47)) },
		"days pass":        func() { g.wait(g.hours(24, 10*24)) },
		"the next is due":  g.waitForNext,
		"the next is due ": g.waitForNext,
		"the bank":         g.changeTheBanksMind,
		"the hook":         func() { g.hook.setDown(g.pick("up", "up", "down") == "down") },

		"quantity":     func() { g.setQuantity(g.anyone(), g.count(1, 5), rapid.Bool().Draw(g.t, "prorate")) },
		"plan":         func() { g.setPlan(g.anyone(), g.anyPlan(), rapid.Bool().Draw(g.t, "prorate")) },
		"prorate":      func() { g.setQuantity(g.anyone(), g.count(1, 5), true) },
		"prorate plan": func() { g.setPlan(g.anyone(), plan{g.pick(basic, gold), g.after.Text("frequency")}, true) },
		"items":        g.editItems,
		"usage":        func() { g.use(g.count(1, 300)) },
		"schedule":     g.editSchedule,
		"pause":        g.pauseOrResume,
		"end":          g.editEnd,
		"payment":      g.editPayment,

		"session":  g.visitThePage,
		"session ": g.visitThePage,
		"trouble":  func() { g.oneOf(g.breakTheKey, g.keepRetrying, g.sitOutTheRetries) },
		"shortage": g.runOut,
		"refund":   g.refundInParts,
		"dispute":  g.goToTheBank,

		"undo":       func() { g.undo(g.lateOrder()) },
		"merchant":   g.merchantsEdit,
		"cheapskate": g.cheat,
	} {
		moves[name] = func(*rapid.T) {
			if g.after.is("cancelled") && rapid.Bool().Draw(g.t, "sign up again") {
				g.signUp()
			} else if g.after.is("inactive") && rapid.IntRange(0, 2).Draw(g.t, "resume") == 0 {
				g.resume()
			}
			do()
		}
	}
	return moves
}

func (g *game) count(least, most int64) int64 { return rapid.Int64Range(least, most).Draw(g.t, "n") }
func (g *game) pick(among ...string) string   { return rapid.SampledFrom(among).Draw(g.t, "pick") }
func (g *game) anyPlan() plan                 { return plan{g.pick(mainSKUs...), g.pick(frequencies...)} }

func (g *game) hours(least, most int64) time.Duration {
	return time.Duration(g.count(least, most)) * time.Hour
}

func (g *game) anyone() *fixtures.Builder {
	if g.pick("customer", "merchant") == "customer" {
		return g.customer
	}
	return g.merchant
}

// oneOf plays one of some moves.
func (g *game) oneOf(moves ...func()) { moves[rapid.IntRange(0, len(moves)-1).Draw(g.t, "move")]() }

func (g *game) waitForNext() {
	g.hesitate()
	g.wait(30 * day)
}

// ask is the customer's edit of the subscription.
func (g *game) ask(right string, edit fields) bool {
	return g.play(move{by: g.customer, method: http.MethodPatch, on: g.after.resource, fields: edit, right: right})
}

func (g *game) editItem(by *fixtures.Builder, method string, item *resource, edit fields, w *wish) {
	if item != nil {
		g.play(move{by: by, method: method, on: item, fields: edit, right: "edit_items", wish: w, editsItems: true})
	}
}

func (g *game) setQuantity(by *fixtures.Builder, quantity int64, prorate bool) {
	if main := g.after.item(mainSKUs...); main != nil {
		g.changeMain(by, plan{main.Text("sku_code"), g.after.Text("frequency")}, quantity, prorate)
	}
}

func (g *game) setPlan(by *fixtures.Builder, p plan, prorate bool) {
	if main := g.after.item(mainSKUs...); main != nil {
		g.changeMain(by, p, number(main, "quantity"), prorate)
	}
}

func (g *game) changeMain(by *fixtures.Builder, p plan, quantity int64, prorate bool) {
	main, frequency := g.after.item(mainSKUs...), g.after.Text("frequency")
	w := &wish{
		plan: p, quantity: int(quantity), price: g.net(p.price()), byCustomer: by == g.customer,
		newPlan: p != plan{main.Text("sku_code"), frequency}, restart: p.frequency != frequency,
	}
	if !prorate || !w.newPlan && quantity == number(main, "quantity") {
		w = nil
	}
	g.editItem(by, http.MethodPatch, main, fields{"subscription_plan": g.plans[p], "quantity": quantity, "_prorate": prorate}, w)
}

var newItem = &resource{Identifier: fixtures.Identifier{Type: "order_subscription_items"}}

// add is the customer's new item, unless there is one of that SKU.
func (g *game) add(sku string, item fields) {
	if g.after.item(sku) == nil {
		item["sku_code"], item["order_subscription"] = sku, g.after.resource
		g.editItem(g.customer, http.MethodPost, newItem, item, nil)
	}
}

func (g *game) remove(skus ...string) {
	g.editItem(g.customer, http.MethodDelete, g.after.item(skus...), nil, nil)
}

func (g *game) editItems() {
	g.oneOf(
		func() { g.remove(g.pick(jam, calls, mug)) },
		func() { g.add(jam, fields{"quantity": g.count(1, 3), "runs_remaining": g.count(1, 2)}) },
		func() { g.add(jam, fields{"quantity": 1}) },
		func() {
			g.editItem(g.customer, http.MethodPatch, g.after.item(jam), fields{"quantity": g.count(1, 500)}, nil)
		},
		func() { g.remove(jam) },
		func() { g.remove(calls) },
	)
}

// use reports usage, once the customer has an item for it.
func (g *game) use(quantity int64) {
	g.add(calls, fields{"quantity": 1})
	if meter := g.after.item(calls); meter != nil {
		g.play(move{
			by: g.merchant, method: http.MethodPost, on: &resource{Identifier: fixtures.Identifier{Type: "usage_records"}},
			fields: fields{"order_subscription_item": meter, "quantity": quantity}, then: func() { g.reported += quantity },
		})
	}
}

func (g *game) editSchedule() {
	g.oneOf(
		g.runNow,
		func() { g.reschedule(g.hours(1, 12*24)) },
		func() { g.ask("skip", fields{"_skip": true}) },
		func() { g.ask("change_frequency", fields{"frequency": g.pick(frequencies...)}) },
		func() { g.tell(fields{"_run_now": true}, nil) },
	)
}

func (g *game) runNow() { g.ask("run_now", fields{"_run_now": true}) }

// reschedule moves the next run to some time from now. One that is moved into paid time does not end its period.
func (g *game) reschedule(in time.Duration) {
	to, from := g.now.Add(in), g.after.time("next_run_at")
	if paid := g.after.paidThrough(); !paid.IsZero() && paid.Before(from) {
		from = paid
	}
	if g.ask("reschedule", fields{"next_run_at": stamp(to)}) && to.Before(from) && g.broughtFrom.Before(g.now) && g.earlyBills == nil {
		g.broughtFrom = from
	}
}

func (g *game) pauseOrResume() {
	if g.after.is("inactive") {
		g.resume()
		return
	}
	g.oneOf(
		func() { g.ask("pause", fields{"_deactivate": true}) },
		func() { g.ask("pause", fields{"_deactivate": true, "resume_at": stamp(g.now.Add(g.hours(1, 20*24)))}) },
	)
	g.wait(g.hours(1, 20*24))
}

func (g *game) editEnd() {
	g.oneOf(
		func() { g.ask("cancel", fields{"expires_at": nil, "cancel_at": nil}) },
		func() { g.ask("cancel", fields{"expires_at": stamp(g.now.Add(g.hours(24, 200*24)))}) },
		func() { g.ask("cancel", fields{"_cancel_at_period_end": true}) },
		func() { g.ask("cancel", fields{"_cancel": true}) },
		func() {
			g.editItem(g.customer, http.MethodPatch, g.after.item(mainSKUs...), fields{"runs_remaining": g.count(1, 4)}, nil)
		},
	)
}

func (g *game) editPayment() {
	g.oneOf(
		func() {
			g.setBank(approved)
			g.retry()
		},
		g.payByHand,
		g.takeCardAway,
		func() { g.ask("", fields{"customer_payment_source": g.customer.One("/api/customer_payment_sources")}) },
	)
}

// payByHand has the customer pay the oldest unpaid order with another card.
func (g *game) payByHand() {
	if owed := g.unpaid(); len(owed) > 0 {
		g.customer.Create("external_payments", fields{"order": owed[0].resource, "payment_source_token": g.newCard()})
		g.play(move{by: g.customer, method: http.MethodPatch, on: owed[0].resource, fields: fields{"_place": true}})
	}
}

func (g *game) takeCardAway() {
	g.ask("", fields{"customer_payment_source": (*resource)(nil)})
}

// tell is the merchant's edit of the subscription.
func (g *game) tell(edit fields, then func()) {
	g.play(move{by: g.merchant, method: http.MethodPatch, on: g.after.resource, fields: edit, then: then})
}

func (g *game) merchantsEdit() {
	g.oneOf(
		func() { g.setCredit(g.count(0, 6000)) },
		g.giveMug,
		func() {
			runs := g.count(2, 8)
			g.tell(fields{"runs_remaining": runs}, func() { g.term = &runs })
		},
		func() {
			end := g.now.Add(g.hours(20*24, 200*24))
			g.tell(fields{"expires_at": stamp(end)}, func() {
				if !end.Equal(g.after.time("expires_at")) {
					g.shopsEnd = end
				}
			})
		},
	)
}

func (g *game) setCredit(credit int64) {
	g.tell(fields{"credit_amount_cents": credit}, func() {
		g.given += credit - g.after.credit()
		g.creditWasSet = true
	})
}

func (g *game) giveMug() {
	if g.after.item(mug) != nil {
		return
	}
	runs := g.count(1, 3)
	g.play(move{
		by: g.merchant, method: http.MethodPost, on: newItem, then: func() { g.gifts += runs },
		fields: fields{"order_subscription": g.after.resource, "sku_code": mug, "quantity": 1, "unit_amount_cents": 0, "runs_remaining": runs},
	})
}
