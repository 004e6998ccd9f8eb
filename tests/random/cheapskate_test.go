package random

import (
	"net/http"
	"time"
)

// cheat plays one of the plots of a customer who wants something for nothing. Every step is held to the same rules as any other.
func (g *game) cheat() {
	g.oneOf(
		g.cashInADeclinedOrder, g.swapGoodsForServiceAndBack, g.leaveWithoutPayingForUsage, g.haveFreeUsageTwice, g.cashInTimeTwice,
		g.cashInAndAskForARefund, g.pauseTheRetries, g.keepOnlyTheGift, g.stopWithoutCancelling, g.startAnotherTrial,
		g.changePlanAfterAnUndoneChange,
	)
}

func (g *game) cashInADeclinedOrder() {
	g.setQuantity(g.customer, 300, false)
	g.setBank(dry)
	for range 2 + len(g.RetryHours) {
		g.waitForNext()
		if !g.after.pastDue() {
			break
		}
	}
	g.setBank(approved)
	g.ask("", fields{"_activate": true})
	g.setQuantity(g.customer, 1, true)
	g.setQuantity(g.customer, 1, false)
}

func (g *game) swapGoodsForServiceAndBack() {
	frequency := g.after.Text("frequency")
	g.setPlan(g.customer, plan{tea, frequency}, false)
	g.waitForNext()
	g.setPlan(g.customer, plan{gold, frequency}, true)
	g.setPlan(g.customer, plan{basic, frequency}, true)
	g.setPlan(g.customer, plan{tea, frequency}, false)
	g.runNow()
}

func (g *game) leaveWithoutPayingForUsage() {
	g.use(900)
	g.takeCardAway()
	g.setBank(dry)
	g.ask("cancel", fields{"_cancel": true})
	g.takeCardAway()
	g.setBank(approved)
	g.wait(2 * day)
}

func (g *game) haveFreeUsageTwice() {
	for range 2 {
		g.use(freeCalls + 60)
		g.oneOf(
			func() { g.remove(calls) },
			func() {
				g.reschedule(time.Hour)
				g.waitForNext()
			},
		)
	}
}

func (g *game) cashInTimeTwice() {
	g.setQuantity(g.customer, 4, true)
	g.reschedule(time.Hour)
	g.waitForNext()
	g.reschedule(60 * day)
	g.setQuantity(g.customer, 1, true)
	g.reschedule(day)
}

func (g *game) cashInAndAskForARefund() {
	g.setQuantity(g.customer, 5, false)
	g.waitForNext()
	last := g.orders[len(g.orders)-1]
	g.setQuantity(g.customer, 1, true)
	g.undo(last)
}

func (g *game) changePlanAfterAnUndoneChange() {
	g.setPlan(g.customer, plan{gold, g.pick(frequencies...)}, true)
	if last := g.orders[len(g.orders)-1]; last.kind == proration {
		g.oneOf(func() {}, g.waitForNext)
		g.oneOf(func() { g.undo(last) }, func() {
			g.dispute(last)
			g.resume()
		})
	}
	g.setPlan(g.customer, plan{basic, g.pick(frequencies...)}, true)
	g.setPlan(g.customer, plan{basic, g.pick(frequencies...)}, true)
	g.setQuantity(g.customer, 1, true)
	g.decideADispute()
}

func (g *game) pauseTheRetries() {
	g.use(500)
	g.setBank(dry)
	g.waitForNext()
	g.ask("pause", fields{"_deactivate": true})
	g.ask("", fields{"_activate": true})
	g.setBank(approved)
}

func (g *game) keepOnlyTheGift() {
	g.giveMug()
	g.editItem(g.customer, http.MethodPatch, g.after.item(mug), fields{"quantity": 9}, nil)
	g.editItem(g.customer, http.MethodPatch, g.after.item(mug), fields{"runs_remaining": nil}, nil)
	if g.after.item(jam, calls) == nil {
		g.remove(mainSKUs...)
	}
}

func (g *game) stopWithoutCancelling() {
	g.oneOf(
		func() {
			g.editItem(g.customer, http.MethodPatch, g.after.item(mainSKUs...), fields{"runs_remaining": 1}, nil)
		},
		func() { g.setQuantity(g.customer, openingStock+1, false) },
		func() {
			g.add(jam, fields{"quantity": 1, "runs_remaining": 1})
			g.remove(mainSKUs...)
		},
	)
}

func (g *game) startAnotherTrial() {
	g.setPlan(g.customer, plan{basic, g.after.Text("frequency")}, true)
	if g.ask("cancel", fields{"_cancel": true}) {
		g.signUp()
	}
}
