package holding

import (
	"testing"
	"time"
)

func TestGivenTimeMovesOnWhenTheOrderBeforeItCountsAgain(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2027, 4, n, 0, 0, 0, 0, time.UTC) }
	paid := Holding{ID: "line", Span: Span{day(1), day(11)}, Quantity: 1, Installment: 1, Funds: []Fund{{OrderID: "1", Amount: 1000}}}
	period := Holding{ID: "2", Span: Span{day(11), day(21)}, Quantity: 1, Period: 864000, Installment: 1, Funds: []Fund{{}}, Given: true}
	given := List{period, period.Gift("item", Goods{ItemID: "item", Unit: 1000}, 1)}

	restored := List{paid}.With(given.CloseGap(day(5))...)
	moved := restored.MakeRoom("1", List{paid}.With(given...))
	if end := restored.With(moved...).PaidThrough(); len(moved) != 2 || !end.Equal(day(21)) {
		t.Errorf("%d holdings have moved, and the paid time ends at %s", len(moved), end)
	}
}
