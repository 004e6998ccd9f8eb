package random

import (
	"net/http"
	"time"
)

var undoSkip = fields{"_undo_skip": true}

// hesitate has the next runs skipped and brought back before every third order, which must leave the schedule as it was.
// It draws nothing, so that it leaves the rest of a seed's game alone.
func (g *game) hesitate() {
	first := g.after.time("next_run_at")
	if len(g.orders)%3 != 0 || !g.after.is("active") || !first.After(g.now) {
		return
	}
	byCustomer := g.ask("skip", fields{"_skip": true})
	second := g.after.time("next_run_at")
	g.tell(fields{"_skip": true}, nil)
	if g.ask("skip", undoSkip) {
		g.t.Fatalf("the customer has undone the merchant's skip")
	}
	g.wantUndone(g.play(move{by: g.merchant, method: http.MethodPatch, on: g.after.resource, fields: undoSkip}), second)
	if byCustomer {
		g.wantUndone(g.ask("skip", undoSkip), first)
	}
}

func (g *game) wantUndone(accepted bool, date time.Time) {
	if !accepted || !g.after.time("next_run_at").Equal(date) {
		g.t.Fatalf("the skip of %s was undone: %t; the next run is at %s", stamp(date), accepted, g.after.Text("next_run_at"))
	}
	g.seen[anUndoneSkip]++
}
