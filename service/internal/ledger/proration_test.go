package ledger

import (
	"testing"

	ct "rondo/service/internal/change/changetest"
)

func TestWhatAChangeFrom3000IsWorthInApril(t *testing.T) {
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
			shop.PutOn(&item.Goods, shop.Plan("old", shop.Coffee, 3000))
			shop.Paid(s, item)
			shop.PutOn(&item.Goods, shop.Plan("new", shop.Coffee, row.to))
			p, err := Prorate(shop.Begin(), s, s, item, true)
			ct.Must(t, err)
			for _, credit := range p.Credits {
				p.Charge -= credit.Amount
			}
			ct.Want(t, "difference", p.Charge, row.want)
		})
	}
}
