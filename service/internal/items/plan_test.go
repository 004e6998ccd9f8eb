package items

import (
	"testing"

	ct "rondo/service/internal/change/changetest"
)

func TestANewFrequencyMovesAnItemToItsRegularPlanThere(t *testing.T) {
	for _, row := range []struct{ story, frequency, plan, refusal string }{
		{"weekly, past its introductory offer", "weekly", "weekly", ""},
		{"yearly, which has no plan", "yearly", "monthly", "frequency - COFFEE is on a plan, and has none at this frequency"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, item := shop.Subscribe("sub")
			s.Frequency = row.frequency
			shop.PutOn(&item.Goods, shop.Plan("monthly", shop.Coffee, 1500))
			shop.Plan("weekly", shop.Coffee, 400).Frequency = "weekly"
			intro := shop.Plan("intro", shop.Coffee, 100)
			intro.Frequency, intro.NextID = "weekly", "weekly"
			c := shop.Begin()
			ct.WantRefusal(t, FollowFrequency(c, ct.In(c, s)), row.refusal)
			ct.Want(t, "plan", ct.In(c, item).PlanID, row.plan)
		})
	}
}

func TestAnAddOnStaysOnlyIfTheNewPlanOffersIt(t *testing.T) {
	for _, row := range []struct {
		story        string
		addOns, want []string
	}{
		{"it does", []string{"filters"}, []string{"COFFEE", "FILTERS"}},
		{"it does not", nil, []string{"COFFEE"}},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, coffee := shop.Subscribe("sub")
			filters := shop.Item(s, shop.SKU("FILTERS", 200), 200)
			filters.ParentID, filters.PlanID = coffee.ID, "filters"
			plan := shop.Plan("plan", shop.Coffee, 1200)
			plan.AddOnIDs = row.addOns
			c := shop.Begin()
			movePlan(c, ct.In(c, s), ct.In(c, coffee), plan.Terms(shop.Coffee, 1200))
			ct.Want(t, "items", codes(c, s), row.want)
		})
	}
}
