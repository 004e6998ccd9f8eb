package holding

import (
	"fmt"
	"strings"
	"testing"

	"rondo/resources/money"
	"rondo/resources/pricing"
)

// toSeats is a change on day 10, with two thirds of the first period left, to a quantity at 900.
func toSeats(quantity int64) Change {
	return Change{
		ID: "change", At: day(10), Goods: Goods{ItemID: "item", PlanID: "basic", Unit: 900}, Quantity: quantity, Period: 30 * secondsADay,
		Discounted: func(_, amount int64) int64 { return amount },
	}
}

// toPlan is toSeats for one unit of another plan.
func toPlan(unit int64) Change {
	return toSeats(1).but(func(c *Change) { c.PlanID, c.Unit, c.NewPlan = "other", unit, true })
}

func (c Change) but(edit func(*Change)) Change {
	edit(&c)
	return c
}

// amounts writes funds as "june:600".
func amounts(funds []Fund) string {
	var all []string
	for _, f := range funds {
		all = append(all, fmt.Sprintf("%s:%d", f.OrderID, f.Amount))
	}
	return strings.Join(all, " ")
}

func TestWhatAChangeCostsOrGivesBack(t *testing.T) {
	june := month("june", 0, 30)
	added := seats("added", 2, 1500, 5, 30).but(func(h *Holding) { h.Below = 2 })
	trial := june.but(func(h *Holding) { h.Funds = []Fund{{OrderID: "june"}, {OrderID: "june", Amount: 900, Trial: true}} })
	manyInTrial := seats("june", 50, 0, 0, 30).but(func(h *Holding) { h.Funds = []Fund{{OrderID: "june", Amount: 45000, Trial: true}} })
	const newYear = "0 0 1 1 *"
	eachNewYear := func(c *Change) { c.Cron, c.Period = newYear, 365*secondsADay }
	twoFree := pricing.Scale{Free: 2}
	volume := pricing.Scale{Model: pricing.Volume, Tiers: []pricing.Tier{{UpTo: new(int64(4)), Unit: new(int64(900))}, {Unit: new(int64(600))}}}
	scaled := func(quantity, paid int64, scale pricing.Scale) List {
		return List{seats("june", quantity, paid, 0, 30).but(func(h *Holding) { h.Scale = scale })}
	}
	onScale := func(quantity int64, scale pricing.Scale) Change {
		return toSeats(quantity).but(func(c *Change) { c.Scale = scale })
	}
	halfOffFirst := func(c *Change) {
		c.Discounted = func(installment, amount int64) int64 {
			if installment == 1 {
				return amount / 2
			}
			return amount
		}
	}
	for _, c := range []struct {
		story   string
		held    List
		change  Change
		charge  int64
		credits string
	}{
		{"the same quantity", List{june}, toSeats(1), 0, ""},
		{"two more seats", List{june}, toSeats(3), 1200, ""},
		{"one more, also for a month paid ahead", List{june, month("july", 30, 60)}, toSeats(2), 1500, ""},
		{"one more, but not for a break", List{june, month("august", 60, 90)}, toSeats(2), 1500, ""},
		{"one more, when no paid time is left", List{month("may", -30, 0)}, toSeats(2), 0, ""},
		{"one more in a month of 31 days", List{month("july", -1, 30).but(func(h *Holding) { h.Period = 31 * secondsADay })}, toSeats(2), 581, ""},
		{"one more at a yearly price", List{june}, toSeats(2).but(func(c *Change) { c.Unit, c.Period = 7300, 365*secondsADay }), 400, ""},
		{"one more, with the percentage of each installment", List{june, month("july", 30, 60).but(func(h *Holding) { h.Installment = 2 })}, toSeats(2).but(halfOffFirst), 1200, ""},
		{"two more, of which one is free", scaled(1, 0, twoFree), onScale(3, twoFree), 600, ""},
		{"more that reach a cheaper tier", scaled(4, 3600, volume), onScale(5, volume), 0, ""},

		{"two fewer", List{seats("june", 3, 2700, 0, 30)}, toSeats(1), 0, "june:1200"},
		{"one fewer gives back what it cost after a discount", List{seats("june", 2, 600, 0, 30)}, toSeats(1), 0, "june:200"},
		{"the newest go first", List{seats("june", 2, 600, 0, 30), added}, toSeats(3), 0, "added:600"},
		{"and then the older", List{seats("june", 2, 600, 0, 30), added}, toSeats(1), 0, "added:1200 june:200"},
		{"a month paid ahead comes back whole", List{seats("june", 2, 1800, 0, 30), seats("july", 2, 1800, 30, 60)}, toSeats(1), 0, "june:600 july:900"},
		{"free seats give nothing back", scaled(3, 900, twoFree), onScale(1, twoFree), 0, "june:600"},
		{"nor do fewer that fall into a dearer tier", scaled(5, 3000, volume), onScale(4, volume), 0, ""},
		{"another item is left alone", List{june, seats("other", 5, 4500, 0, 30).but(func(h *Holding) { h.ItemID = "other" })}, toSeats(1), 0, ""},

		{"a dearer plan", List{june}, toPlan(1500), 400, ""},
		{"a cheaper plan", List{june}, toPlan(300), 0, "june:400"},
		{"a difference is rounded once: 667.33 less 666.67", List{seats("june", 1, 1000, 0, 30)}, toPlan(1001), 1, ""},
		{"a trial goes towards a dearer plan", List{trial}, toPlan(1500), 400, ""},
		{"a trial never becomes credit", List{trial}, toPlan(300), 0, ""},
		{"a new period costs its price, less what was left", List{june}, toPlan(9000).but(func(c *Change) { c.Restart = day(375) }), 8400, ""},
		{"a cheap new period leaves credit", List{june}, toPlan(250).but(func(c *Change) { c.Restart = day(17) }), 0, "june:350"},
		{"a trial of many seats pays only for its own 20 days of a new period", List{manyInTrial}, toPlan(7300).but(func(c *Change) { c.Restart = day(375) }), 6900, ""},
		{"a trial of one pays what it is worth", List{trial}, toPlan(36500).but(func(c *Change) { c.Restart = day(375) }), 35900, ""},
		{"a trial does not pay for a month paid ahead", List{manyInTrial, month("july", 30, 60)}, toPlan(1500), 600, ""},

		{"a short period of cron is priced as a whole one", List{june.but(func(h *Holding) { h.Cron = newYear })}, toSeats(2).but(eachNewYear), 600, ""},
		{"but not if it was bought at another frequency", List{june}, toSeats(2).but(eachNewYear), 49, ""},
		{"nor if it is a trial", List{trial.but(func(h *Holding) { h.Cron = newYear })}, toSeats(2).but(eachNewYear), 49, ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			p := c.held.Prorate(c.change)
			wantEqual(t, "the charge", p.Charge, c.charge)
			wantEqual(t, "the credits", amounts(p.Credits), c.credits)
		})
	}
}

func TestWhatWasSentGivesACustomerNothingBack(t *testing.T) {
	held := List{seats("june", 2, 1800, 0, 30).but(func(h *Holding) { h.Ships = true })}
	byCustomer := func(c *Change) { c.KeepShipped = true }

	fewer := held.Prorate(toSeats(1).but(byCustomer))
	wantEqual(t, "fewer: kept", fewer.KeptShipped, true)
	wantEqual(t, "fewer: the credits", amounts(fewer.Credits), "")
	wantEqual(t, "another plan: the charge", held.Prorate(toPlan(1500).but(byCustomer)).Charge, 1000)
	wantEqual(t, "fewer, by the merchant", amounts(held.Prorate(toSeats(1)).Credits), "june:600")
}

func TestANewPeriodTakesThePlaceOfTimeThatNoItemHolds(t *testing.T) {
	weekly := toPlan(250).but(func(c *Change) { c.Restart, c.Group, c.KeepShipped = day(17), "club", true })
	left := func(group string) Holding {
		return member(group, "left", 0, 30).but(func(h *Holding) { h.ItemID = "gone" })
	}
	for _, c := range []struct {
		story string
		other Holding
		spans string
	}{
		{"the period that a ledger opened with", Holding{ID: "opening", Span: Span{day(0), day(30)}, Quantity: 1, Funds: []Fund{{}}}, "change.0:10-17"},
		{"goods that were sent", month("sent", 0, 30).but(func(h *Holding) { h.Ships = true }), "change.0:10-17"},
		{"an item that has left", left(""), "change.0:10-17"},
		{"but its membership goes on", left("club"), "left:0-30 change.0:10-17"},
		{"and so does one of another group", left("guild"), "left:0-30 change.0:10-17"},
	} {
		t.Run(c.story, func(t *testing.T) {
			held := List{month("june", 0, 30), c.other}
			p := held.Prorate(weekly)
			held = held.With(p.Holdings...).Standing(without(""))
			wantEqual(t, "what is held", spans(held), c.spans)
			wantEqual(t, "the credits", amounts(p.Credits), "june:350")
			wantEqual(t, "paid through", held.PaidThrough(), day(17))
		})
	}
}

func TestNoUnitsAreSoldForTimeThatIsSetAside(t *testing.T) {
	aside := member("club", "left", 0, 60).but(func(h *Holding) { h.ItemID, h.Aside = "gone", true })
	p := List{aside, seats("june", 3, 2700, 0, 30)}.Prorate(toSeats(2))
	wantEqual(t, "the charge", p.Charge, 0)
	wantEqual(t, "the credits", amounts(p.Credits), "june:600")
}

func TestANewPlanIsHeldOnTheMoneyOfBothOrders(t *testing.T) {
	held := List{member("club", "june", 0, 30)}
	p := held.Prorate(toPlan(1500).but(func(c *Change) { c.Group = "guild" }))
	p.PaidBy("upgrade")
	after := held.With(p.Holdings...)

	paid := after.Standing(without(""))
	wantEqual(t, "what is held", spans(paid), "change.0:10-30")
	wantEqual(t, "its funds", amounts(paid[0].Funds), "june:600 upgrade:400")
	wantEqual(t, "the memberships", paid.Groups(), []string{"guild"})
	wantEqual(t, "once June is refunded", spans(after.Standing(without("june"))), "change.0:10-18")
	wantEqual(t, "the list that it was given", held, List{member("club", "june", 0, 30)})
}

func TestUndoingAChangeGivesBackWhatItCost(t *testing.T) {
	held := List{seats("june", 1, 100, 0, 30)}
	more := held.Prorate(toSeats(8))
	more.PaidBy("more")
	wantEqual(t, "the charge", more.Charge, 4200)
	wantEqual(t, "the credits", amounts(held.With(more.Holdings...).Prorate(toSeats(1)).Credits), "more:4200")
}

func TestVolumeTiersComeToTheSameByAnyPath(t *testing.T) {
	// One seat costs 900, four 3600, five 1500, eight 2400, and fifteen 4500. Two thirds of the month are left.
	volume := pricing.Scale{Model: pricing.Volume, Tiers: []pricing.Tier{{UpTo: new(int64(4)), Unit: new(int64(900))}, {Unit: new(int64(300))}}}
	for _, c := range []struct {
		story           string
		bought, paid    int64
		steps           []int64
		charge, credits int64
	}{
		{"up at once", 4, 3600, []int64{15}, 600, 0},
		{"up by way of a lower total", 4, 3600, []int64{5, 15}, 600, 0},
		{"up by way of two", 4, 3600, []int64{5, 8, 15}, 600, 0},
		{"down at once", 5, 1500, []int64{1}, 0, 400},
		{"down by way of a higher total", 5, 1500, []int64{4, 1}, 0, 400},
		{"down by way of two", 5, 1500, []int64{4, 2, 1}, 0, 400},
	} {
		t.Run(c.story, func(t *testing.T) {
			held := List{seats("june", c.bought, c.paid, 0, 30).but(func(h *Holding) { h.Scale = volume })}
			var charge, credits int64
			for _, quantity := range c.steps {
				id := fmt.Sprint("to", quantity)
				p := held.Prorate(toSeats(quantity).but(func(c *Change) { c.ID, c.Scale = id, volume }))
				p.PaidBy(id)
				held, charge, credits = held.With(p.Holdings...), charge+p.Charge, credits+sum(p.Credits)
			}
			wantEqual(t, "the charges", charge, c.charge)
			wantEqual(t, "the credits", credits, c.credits)
		})
	}
}

func TestWhichHoldingsFromOutsideAreSound(t *testing.T) {
	for _, c := range []struct {
		story string
		edit  func(*Holding)
		want  bool
	}{
		{"one as it is exported", func(*Holding) {}, true},
		{"not one that names an order", func(h *Holding) { h.Funds[0].OrderID = "june" }, false},
		{"not one without funds", func(h *Holding) { h.Funds = nil }, false},
		{"not a negative fund", func(h *Holding) { h.Funds[0].Amount = -1 }, false},
		{"not a negative base", func(h *Holding) { h.Base = new(int64(-1)) }, false},
		{"not more than money can be", func(h *Holding) { h.Unit = money.Max + 1 }, false},
		{"not one that ends as it begins", func(h *Holding) { h.To = h.From }, false},
		{"not volume pricing without tiers", func(h *Holding) { h.Scale.Model = pricing.Volume }, false},
		{"not a perpetual one", func(h *Holding) { h.Perpetual = true }, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			exported := month("june", 0, 30).but(func(h *Holding) { h.Funds = []Fund{{Amount: 900}} })
			wantEqual(t, "sound", exported.but(c.edit).Sound(), c.want)
		})
	}
}
