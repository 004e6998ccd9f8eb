package random

import (
	"slices"
	"time"
)

func (g *game) setStock(sku string, quantity int64) {
	g.t.Logf("merchant: has %d %s", quantity, sku)
	g.delivered[sku] += quantity - g.after.stock[sku]
	g.merchant.Update(g.stock[sku], fields{"quantity": quantity})
	g.settle(move{})
}

// runOut has a run find a shelf empty, which is filled again after a while.
func (g *game) runOut() {
	if g.after.item(tea) == nil {
		g.add(jam, fields{"quantity": 1, "runs_remaining": 1})
	}
	item := g.after.item(tea, jam)
	if item == nil {
		return
	}
	g.setStock(item.Text("sku_code"), 0)
	g.waitForNext()
	g.oneOf(func() { g.wait(g.hours(1, 6*24)) }, g.waitForNext, g.editSchedule, g.pauseOrResume, g.editItems)
	g.setStock(item.Text("sku_code"), openingStock)
	g.wait(time.Hour)
}

// checkStockPolicy holds a run that finds too little stock to out_of_stock. made are the step's new renewals.
func (g *game) checkStockPolicy(m move, made []*order) {
	before, after := g.before, g.after
	due := m.clock && before.is("active") && before.time("next_run_at").Equal(g.now)
	if g.awaitsStock && m.clock && !due && before.inStock() && g.now.Sub(before.at) >= time.Hour && len(made) == 0 && after.is("active") {
		g.t.Fatalf("the stock has been back for an hour, and no order was made")
	}
	heldBack := !before.time("next_run_at").After(before.at) // By the charge of the run before.
	if m.clock && before.is("active") && !due && !heldBack && len(made) > 0 {
		g.seen[aRestock]++
		if !g.awaitsStock || before.Text("next_run_at") != after.Text("next_run_at") && after.is("active") {
			g.t.Fatalf("no run waited for stock, or its dates have moved: %s", made[0])
		}
	}
	if len(made) > 0 || due || !after.is("active") || before.Text("frequency") != after.Text("frequency") {
		g.awaitsStock = false
	}
	charged := slices.ContainsFunc(g.charges, func(c charge) bool { return g.known(c.order) != nil && g.known(c.order).kind == renewal })
	if before.Text("errors_count") == after.Text("errors_count") || charged || len(made) > 0 || before.pastDue() || after.inStock() || after.is("cancelled") {
		return
	}
	g.seen[aShortage]++
	g.shortAt, g.awaitsStock = g.now, g.OutOfStock == "retry"
	if stopped := after.Text("status_reason") == "unfulfillable"; stopped != (g.OutOfStock == "deactivate") {
		g.t.Fatalf("a run without stock has not met out_of_stock")
	}
	if next := g.now.Add(lengths[after.Text("frequency")]); due && after.is("active") && after.time("next_run_at").After(next) {
		g.t.Fatalf("after a run without stock, the next should be by %s", next)
	}
}
