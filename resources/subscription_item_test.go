package resources

import "testing"

func TestWhatAnItemCostsOnARenewal(t *testing.T) {
	for _, c := range []struct {
		story string
		item  SubscriptionItem
		want  int64
	}{
		{"its own price without a plan", SubscriptionItem{Goods: Goods{Quantity: 2, Unit: 1500}}, 3000},
		{"its plan's price", SubscriptionItem{Goods: Goods{Quantity: 2, Unit: 1500, Terms: &PlanTerms{Unit: 1200, Adjustment: 500}}}, 2400},
		{"with the setup fee, if this is its first order", SubscriptionItem{Goods: Goods{Quantity: 2, FirstOrder: true, Terms: &PlanTerms{Unit: 1200, Adjustment: 500}}}, 3400},
		{"its usage, if it is metered", SubscriptionItem{Goods: Goods{Quantity: 1, Terms: &PlanTerms{Unit: 5, Metered: true}}, Usage: 40}, 200},
		{"nothing, if it is metered and unused", SubscriptionItem{Goods: Goods{Quantity: 1, Terms: &PlanTerms{Unit: 5, Metered: true}}}, 0},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.item.SubscriptionID = "sub"
			total, err := c.item.LineItem().Line().Total()
			must(t, err)
			wantEqual(t, "total", total, c.want)
		})
	}
}

func TestOnlyAMeteredLineNamesTheItemThatItBills(t *testing.T) {
	item := &SubscriptionItem{Goods: Goods{Terms: &PlanTerms{}}}
	item.ID = "calls"
	wantEqual(t, "not metered", item.LineItem().MeterID, "")
	item.Terms = &PlanTerms{Metered: true}
	wantEqual(t, "metered", item.LineItem().MeterID, "calls")
}

func TestAnItemTakesItsNewPlansLength(t *testing.T) {
	for _, c := range []struct {
		story                string
		oldLength, newLength int64
		want                 *int64
	}{
		{"six installments replace the two that were left", 3, 6, new(int64(6))},
		{"an endless plan lifts the old plan's count", 3, 0, nil},
		{"a count that no plan set stays", 0, 0, new(int64(2))},
	} {
		t.Run(c.story, func(t *testing.T) {
			item := &SubscriptionItem{Goods: Goods{Terms: &PlanTerms{Length: c.newLength}}, RunsRemaining: new(int64(2))}
			item.StartPlan(PlanTerms{Length: c.oldLength})
			wantEqual(t, "runs left", item.RunsRemaining, c.want)
		})
	}
}

func TestPaidInstallmentsAreCarriedFromPlanToPlan(t *testing.T) {
	for _, c := range []struct {
		story string
		// lengths are those of the plans that follow one of ten installments, of which four are paid.
		lengths []int64
		want    *int64
	}{
		{"to a longer plan", []int64{12}, new(int64(8))},
		{"to one that has fewer than are paid", []int64{2}, new(int64(1))},
		{"and back", []int64{2, 10}, new(int64(6))},
		{"to one that has as many as are paid, and back", []int64{4, 10}, new(int64(6))},
		{"by way of two short ones", []int64{1, 3, 10}, new(int64(6))},
		{"to one without an end", []int64{0}, nil},
		{"and back from that", []int64{0, 10}, new(int64(6))},
	} {
		t.Run(c.story, func(t *testing.T) {
			item := &SubscriptionItem{Goods: Goods{Terms: &PlanTerms{Length: 10}}, RunsRemaining: new(int64(6))}
			for _, length := range c.lengths {
				earlier := item.Plan()
				item.Terms = &PlanTerms{Length: length}
				item.CarryPlan(earlier)
			}
			wantEqual(t, "runs left", item.RunsRemaining, c.want)
		})
	}
}

func TestWhichItemsLast(t *testing.T) {
	for _, c := range []struct {
		story string
		item  SubscriptionItem
		want  bool
	}{
		{"one without a count", SubscriptionItem{}, true},
		{"one whose plan leads to another", SubscriptionItem{RunsRemaining: new(int64(1)), Goods: Goods{Terms: &PlanTerms{Next: &PlanTerms{}}}}, true},
		{"not one that runs out", SubscriptionItem{RunsRemaining: new(int64(12))}, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "lasts", c.item.Lasts(), c.want)
		})
	}
}

func TestWhichItemsAPaidRunMustUpdate(t *testing.T) {
	for _, c := range []struct {
		story string
		item  SubscriptionItem
		want  bool
	}{
		{"one with a count", SubscriptionItem{RunsRemaining: new(int64(3))}, true},
		{"one on its first order", SubscriptionItem{Goods: Goods{FirstOrder: true}}, true},
		{"a membership", SubscriptionItem{Goods: Goods{Terms: &PlanTerms{Group: "club"}}}, true},
		{"not a plain one", SubscriptionItem{}, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "counts", c.item.Counts(), c.want)
		})
	}
}

func TestAPaidOrderUsesUpOneOfAnItemsRuns(t *testing.T) {
	for _, c := range []struct {
		story         string
		before, after *int64
		last          bool
	}{
		{"an endless item", nil, nil, false},
		{"three become two", new(int64(3)), new(int64(2)), false},
		{"a one-off addition is done", new(int64(1)), new(int64(0)), true},
	} {
		t.Run(c.story, func(t *testing.T) {
			item := &SubscriptionItem{Goods: Goods{Quantity: 1, FirstOrder: true}, RunsRemaining: c.before}
			wantEqual(t, "last", item.Renewed(dueInFebruary()), c.last)
			wantEqual(t, "runs left", item.RunsRemaining, c.after)
			wantEqual(t, "first order", item.FirstOrder, false)
		})
	}
}

func TestWhatADiscountGaveAwayIsNotCredited(t *testing.T) {
	for _, c := range []struct {
		story          string
		discount, want int64
	}{
		{"the full price was paid", 0, 1000},
		{"a quarter was taken off", -500, 750},
		{"it was free", -2000, 0},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := dueInFebruary()
			s.NoteDiscounts([]*LineItem{{Goods: Goods{Total: 2000}, Discount: c.discount}})
			wantEqual(t, "credit", s.Creditable(1000), c.want)
		})
	}
}
