package ledger

import (
	"testing"

	"rondo/resources/pricing"
	ct "rondo/service/internal/change/changetest"
)

func TestWhatAChangeFrom3000IsWorthInApril(t *testing.T) {
	const thirtyDays = 30 * 24 * 60 * 60
	for _, row := range []struct {
		story, now string
		to, want   int64
	}{
		{"to 6000 with 10 days left", "2027-04-21 09:00", 6000, 1000},
		{"to 1500 with 10 days left", "2027-04-21 09:00", 1500, -500},
		{"to the same price", "2027-04-21 09:00", 3000, 0},
		{"to 6000 on the first day", "2027-04-01 09:00", 6000, 3000},
		{"to 6000 once the month is over", "2027-05-02 09:00", 6000, 0},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Now = ct.At(row.now)
			s, item := shop.Subscribe("sub")
			item.Unit, item.Total, item.Paid = 3000, 3000, 3000
			ct.Want(t, "difference", Difference(shop.Begin(), s, item, pricing.Period{Amount: row.to, Length: thirtyDays}), row.want)
		})
	}
}
