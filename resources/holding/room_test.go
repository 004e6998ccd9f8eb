package holding

import "testing"

func TestPeriodsMakeRoomForAnOrderThatCountsAgain(t *testing.T) {
	upgrade := func(orderID string, from, to int) Holding {
		return month(orderID, from, to).but(func(h *Holding) { h.ID += ".0" })
	}
	restart := func(orderID string, from, to int) Holding {
		return upgrade(orderID, from, to).but(func(h *Holding) { h.Installment = 0 })
	}
	for _, c := range []struct {
		story    string
		held     List
		restored string
		want     string
	}{
		{"nothing has taken its place", List{month("a", 0, 30), month("b", 30, 60)}, "a", ""},
		{"those that had moved up go back", List{month("a", 0, 30), month("b", 10, 40), month("c", 40, 70)}, "a", "b:30-60 c:60-90"},
		{"one after a break stays", List{month("a", 0, 30), month("b", 10, 40), month("c", 100, 130)}, "a", "b:30-60"},
		{"a short break is used up", List{month("a", 0, 30), month("b", 10, 40), month("c", 45, 75)}, "a", "b:30-60 c:60-90"},
		{"it follows an earlier one that has moved", List{month("a", 20, 50), month("b", 30, 60)}, "b", "b:50-80"},
		{"added units go with their period", List{month("a", 0, 30), month("b", 10, 40), upgrade("c", 20, 40)}, "a", "b:30-60 c.0:40-60"},
		{"units that were added to it stay", List{month("a", 0, 30), upgrade("b", 5, 30)}, "a", ""},
		{"so do the units that it added", List{month("a", 0, 30), upgrade("b", 5, 30), month("c", 30, 60)}, "b", ""},
		{"another plan in its place is not of a later period", List{month("b", 0, 30), upgrade("a", 0, 30)}, "a", "b:30-60"},
		{"periods that changed plan together stay two", List{
			upgrade("c", 0, 30).but(func(h *Holding) { h.Funds = append([]Fund{{OrderID: "a"}}, h.Funds...) }),
			upgrade("c", 26, 56).but(func(h *Holding) { h.ID, h.Installment = "c.1", h.Installment+1 }),
		}, "a", "c.1:30-60"},
		{"a period at a new frequency moves on", List{month("a", 0, 30), restart("b", 15, 22)}, "a", "b.0:30-37"},
		{"but runs beside goods that were sent", List{month("a", 0, 30).but(func(h *Holding) { h.ItemID = "" }), restart("b", 15, 22)}, "a", ""},
		{"and makes room for itself", List{restart("a", 15, 43), month("b", 30, 60)}, "a", "b:43-73"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "what moved", spans(c.held.MakeRoom(c.restored, nil)), c.want)
		})
	}
}

func TestPeriodsThatRanSideBySideStillDo(t *testing.T) {
	before := List{month("a", 0, 30), month("b", 20, 50)}
	wantEqual(t, "what moved", spans(before.MakeRoom("a", before)), "")
	wantEqual(t, "what moved", spans(before.With(month("b", 5, 35)).MakeRoom("a", before)), "b:20-50")
}
