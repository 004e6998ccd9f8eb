package holding

import (
	"fmt"
	"strings"
	"testing"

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

func TestANewPlanIsHeldOnTheMoneyOfBothOrders(t *testing.T) {
	held := List{member("club", "june", 0, 30)}
	p := held.Prorate(toPlan(1500).but(func(c *Change) { c.Group = "guild" }))
	p.PaidBy("upgrade")
	after := held.With(p.Holdings...)

	paid := after.Counting(func(string) bool { return true })
	wantEqual(t, "what is held", spans(paid), "change.0:10-30")
	wantEqual(t, "its funds", amounts(paid[0].Funds), "june:600 upgrade:400")
	wantEqual(t, "the memberships", paid.Groups(), []string{"guild"})
	wantEqual(t, "once June is refunded", spans(after.Counting(func(id string) bool { return id != "june" })), "change.0:10-18")
	wantEqual(t, "the list that it was given", held, List{member("club", "june", 0, 30)})
}

func TestUndoingAChangeGivesBackWhatItCost(t *testing.T) {
	held := List{seats("june", 1, 100, 0, 30)}
	more := held.Prorate(toSeats(8))
	more.PaidBy("more")
	wantEqual(t, "the charge", more.Charge, 4200)
	wantEqual(t, "the credits", amounts(held.With(more.Holdings...).Prorate(toSeats(1)).Credits), "more:4200")
}
