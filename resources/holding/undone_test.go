package holding

import (
	"testing"
	"time"
)

func TestADetachedShareComesBackAsTimeOrAsCredit(t *testing.T) {
	share := month("won", 0, 30).but(func(h *Holding) { h.Detached = true })
	for _, c := range []struct {
		story          string
		share          Holding
		nextRun        time.Time
		spans, credits string
	}{
		{"all is paid until the next run", share, day(30), "june:0-30", "won:900"},
		{"it fills the time until then", share, day(40), "june:0-30 won:30-40", "won:600"},
		{"no run will follow", share, time.Time{}, "june:0-30 won:30-60", ""},
		{"added units are credit", share.but(func(h *Holding) { h.Below = 1 }), day(90), "june:0-30", "won:900"},
		{"unless no run will use that", share.but(func(h *Holding) { h.Below = 1 }), time.Time{}, "june:0-30 won:30-60", ""},
		{"a trial never is", share.but(func(h *Holding) { h.Funds = []Fund{{OrderID: "won", Amount: 900, Trial: true}} }), day(30), "june:0-30", ""},
		{"nor is an item that has left", share.but(func(h *Holding) { h.ItemID = "gone" }), day(90), "june:0-30", ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			held := List{month("june", 0, 30), c.share}
			versions, credits := held.Reattach(day(10), c.nextRun, []string{"item"})
			wantEqual(t, "the paid time", spans(held.With(versions...).Standing(without("")).InTurn()), c.spans)
			wantEqual(t, "the credits", amounts(credits), c.credits)
		})
	}
}
