package renewals

import (
	"fmt"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestThePreviewOfTheNextThreeRuns(t *testing.T) {
	type item = resources.SubscriptionItem
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop, *subscription, *item)
		want    []string
	}{
		{"each month, whatever the stock", func(shop *ct.Shop, _ *subscription, _ *item) { shop.Stock.Quantity = 0 }, []string{"1 May 1500", "1 Jun 1500", "1 Jul 1500"}},
		{"a blackout moves one", func(shop *ct.Shop, _ *subscription, _ *item) {
			ct.Must(t, resources.SubscriptionModels.Field("blackout_dates").Set(shop.Model, `["2027-06-01"]`))
		}, []string{"1 May 1500", "2 Jun 1500", "1 Jul 1500"}},
		{"a planned pause leaves June out", func(_ *ct.Shop, s *subscription, _ *item) {
			s.PauseAt, s.ResumeAt = ct.At("2027-05-20"), ct.At("2027-06-20")
		},
			[]string{"1 May 1500", "1 Jul 1500", "1 Aug 1500"}},
		{"two runs are left", func(_ *ct.Shop, s *subscription, _ *item) { s.RunsRemaining = new(int64(2)) }, []string{"1 May 1500", "1 Jun 1500"}},
		{"its parent ends in May", func(shop *ct.Shop, s *subscription, _ *item) {
			parent, _ := shop.Subscribe("parent")
			s.ParentID, parent.CancelAt = "parent", ct.At("2027-05-20")
		}, []string{"1 May 1500"}},
		{"a credit is used up", func(_ *ct.Shop, s *subscription, _ *item) { s.Credit = 2000 }, []string{"1 May 0", "1 Jun 1000", "1 Jul 1500"}},
		{"a mug is sent once", func(shop *ct.Shop, s *subscription, _ *item) {
			shop.Item(s, shop.SKU("MUG", 900), 900).RunsRemaining = new(int64(1))
		},
			[]string{"1 May 2400", "1 Jun 1500", "1 Jul 1500"}},
		{"a discount starts at the fourth order", func(shop *ct.Shop, _ *subscription, _ *item) {
			ct.Add(shop, "", &resources.Discount{Percentage: new(int64(10)), From: new(int64(4))})
		}, []string{"1 May 1500", "1 Jun 1500", "1 Jul 1350"}},
		{"a shared order is shown whole", func(shop *ct.Shop, _ *subscription, _ *item) {
			shop.Model.GroupSameDay = true
			other, _ := shop.Subscribe("other")
			other.RunsRemaining = new(int64(2))
		}, []string{"1 May 3000", "1 Jun 3000", "1 Jul 1500"}},
		{"the last usage bill is no run", func(shop *ct.Shop, s *subscription, i *item) {
			shop.Meter(i, 30)
			s.CancelAt = ct.At("2027-04-25")
		}, nil},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, i := shop.Subscribe("sub")
			row.arrange(shop, s, i)
			shop.Store()
			upcoming, err := Preview(t.Context(), shop.Shop, "sub", 3)
			ct.Must(t, err)
			var got []string
			for _, run := range upcoming {
				got = append(got, fmt.Sprintf("%s %d", run.RunAt.Format("2 Jan"), run.TotalWithTaxes))
			}
			ct.Want(t, "runs", got, row.want)
		})
	}
}
