package web

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/service"
)

// comingOrder is a subscription's items with the order that they will be in. Without a next order it has only its lines.
type comingOrder struct {
	Date   string
	Lines  []portalLine
	Totals []fact
	// Notes say why the total may not be that of the lines.
	Notes []string
	at    time.Time
}

type portalLine struct {
	Name, Image, Text, Note, Total string
	// ChangeURL is the item's own page.
	ChangeURL string
	itemID    string
}

// comingOrderOf takes a nil run if there is none.
func (v *visit) comingOrderOf(h held, items []service.Shown, run *resources.UpcomingRun) comingOrder {
	var order comingOrder
	var billed []resources.UpcomingItem
	if run != nil {
		order = comingOrder{Date: v.Lang.Weekday(run.RunAt.In(h.zone)), Totals: v.totalsOf(run), at: run.RunAt}
		billed = slices.DeleteFunc(slices.Clone(run.Items), func(i resources.UpcomingItem) bool { return i.SubscriptionID != run.SubscriptionID })
		if len(billed) < len(run.Items) {
			order.Notes = append(order.Notes, v.say("It comes in one order with another of your subscriptions. The total is for the whole order."))
		}
		if run.Metered {
			order.Notes = append(order.Notes, v.say("What you use is added until the order is placed, so the total may change."))
		} else if run.MayChange {
			order.Notes = append(order.Notes, v.mayChange())
		}
	}
	var unshown int64
	for _, item := range items {
		total := item.Total
		if i := slices.IndexFunc(billed, func(i resources.UpcomingItem) bool { return i.SKUCode == item.SKUCode }); i >= 0 {
			total = billed[i].Total
			billed = slices.Delete(billed, i, i+1)
		} else if run != nil && !item.Lasts() {
			continue // It leaves with the order that is being paid.
		}
		var users resources.UpcomingItem
		if i := slices.IndexFunc(billed, func(i resources.UpcomingItem) bool { return i.SKUCode == item.UsersCode() }); i >= 0 {
			users = billed[i]
			billed = slices.Delete(billed, i, i+1)
		}
		if item.Hidden {
			unshown += total + users.Total
			continue
		}
		order.Lines = append(order.Lines, v.lineOf(item, total))
		if users.Quantity > 0 {
			text := v.goodsOf(&resources.Goods{Name: users.Name, Quantity: users.Quantity})
			order.Lines = append(order.Lines, portalLine{Text: text, Total: v.Lang.Money(users.Total, h.CurrencyCode)})
		}
	}
	if unshown > 0 {
		order.Lines = append(order.Lines, portalLine{Text: v.say("Other items"), Total: v.Lang.Money(unshown, h.CurrencyCode)})
	}
	return order
}

func (v *visit) lineOf(item service.Shown, total int64) portalLine {
	line := portalLine{
		Name: cmp.Or(item.Name, item.SKUCode), Image: v.picture(item.ImageURL), Text: v.goodsOf(&item.Goods), Total: v.Lang.Money(total, item.CurrencyCode), itemID: item.ID,
	}
	switch {
	case item.Plan().Metered:
		line.Text, line.Note = line.Name, v.Lang.Plural(item.Usage, "{count} used so far")
	case item.Short:
		line.Note = v.say("Sold out for now. If it is not back in time, it is left out of the total, and comes with a later order.")
	case item.OneOff:
		line.Note = v.say("Just this once")
	case !item.Lasts():
		line.Note = v.Lang.Plural(*item.RunsRemaining, "{count} more orders")
	}
	return line
}

// mayChange goes with an amount that a hook or a gateway has the last word on.
func (v *visit) mayChange() string {
	return v.say("The final amount is worked out when the order is placed, so it may change.")
}

// nextOnSchedule returns the run that Skip and Reschedule act on, or nil. An order that waits for stock has no date to show.
func (v *visit) nextOnSchedule(s *resources.Subscription) *resources.UpcomingRun {
	if !s.WaitsForStock() {
		return firstOf(v.upcoming(s, 1))
	}
	return firstOf(slices.DeleteFunc(v.upcoming(s, 2), func(run *resources.UpcomingRun) bool { return run.RunAt.Before(s.NextRunAt) }))
}

func firstOf(runs []*resources.UpcomingRun) *resources.UpcomingRun {
	if len(runs) == 0 {
		return nil
	}
	return runs[0]
}
