package items

import (
	"testing"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

// codes returns what a subscription sends.
func codes(c *change.Change, s *resources.Subscription) (all []string) {
	for _, item := range Of(c, s) {
		all = append(all, item.SKUCode)
	}
	return all
}

// linesOf returns the lines of a subscription's last order, which had these items.
func linesOf(c *change.Change, s *resources.Subscription, itemIDs ...string) (lines []*resources.LineItem) {
	for _, item := range unit.All[*resources.SubscriptionItem](c, "id", itemIDs...) {
		line := item.LineItem()
		line.Entry = s.NewEntry(item, holding.Span{})
		line.Entry.Installment--
		lines = append(lines, line)
	}
	return lines
}

func TestAnItemLeavesWithItsLastPaidRun(t *testing.T) {
	for _, row := range []struct {
		story    string
		runs     int64
		paid     []string
		want     []string
		subtotal int64
	}{
		{"a one-off mug has been sent", 1, []string{"sub-mug"}, []string{"COFFEE"}, 1500},
		{"it has another run", 2, []string{"sub-mug"}, []string{"COFFEE", "MUG"}, 2400},
		{"it was added after the order was made", 1, []string{"sub-coffee"}, []string{"COFFEE", "MUG"}, 2400},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			shop.Item(s, shop.SKU("MUG", 900), 900).RunsRemaining = &row.runs
			c := shop.Begin()
			s = ct.In(c, s)
			CountInstallment(c, s, linesOf(c, s, row.paid...))
			ct.Want(t, "items", codes(c, s), row.want)
			ct.Want(t, "subtotal", s.Subtotal, row.subtotal)
		})
	}
}

func TestTheNextPlanTakesOverWithItsOwnPriceAndLength(t *testing.T) {
	shop := ct.NewShop(t)
	s, item := shop.Subscribe("sub")
	shop.PutOn(&item.Goods, shop.Plan("intro", shop.Coffee, 500))
	regular := shop.Plan("regular", shop.Coffee, 3000)
	regular.Length, regular.Adjustment = new(int64(12)), 700
	item.Terms.Next, item.RunsRemaining = regular.Terms(shop.Coffee, 3000), new(int64(1))
	c := shop.Begin()
	s, item = ct.In(c, s), ct.In(c, item)
	lines := linesOf(c, s, item.ID)
	CountInstallment(c, s, lines)
	ct.Want(t, "plan", item.PlanID, "regular")
	ct.Want(t, "runs", item.RunsRemaining, new(int64(12)))
	ct.Want(t, "subtotal", s.Subtotal, 3000)
	ct.Want(t, "adjustment of the next order", item.LineItem().Line().Adjustment, 0)

	UncountInstallment(c, s, lines)
	ct.Want(t, "plan once that order is refunded", item.PlanID, "intro")
	ct.Want(t, "runs then", item.RunsRemaining, new(int64(1)))
}

func TestOnlyASubscriptionsFirstOrderStartsATrial(t *testing.T) {
	for _, row := range []struct {
		story    string
		renewals int64
		want     string
	}{
		{"the first order, on 1 April", 0, "2027-04-15 09:00"},
		{"the item's first, in an older subscription", 3, "2027-05-01 09:00"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, item := shop.Subscribe("sub")
			plan := shop.Plan("plan", shop.Coffee, 1500)
			plan.Trial = "14 days"
			shop.PutOn(&item.Goods, plan)
			item.FirstOrder, s.Occurrencies = true, row.renewals
			c := shop.Begin()
			s = ct.In(c, s)
			StartTrial(c, s, linesOf(c, s, item.ID), holding.Span{From: ct.At("2027-04-01 09:00")})
			ct.Want(t, "next run", s.NextRunAt, ct.At(row.want))
		})
	}
}
