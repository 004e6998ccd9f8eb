package web

import (
	"errors"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/schedule"
	"rondo/service"
)

// controlsOf returns what the customer can do, the most wanted first, as far as the model lets them. The use cases check that again.
func (v *visit) controlsOf(h held, next *resources.UpcomingRun) (controls []control) {
	offer := func(f *form) {
		if f != nil {
			controls = append(controls, control{Form: h.changing(f)})
		}
	}
	link := func(offered bool, label, page string) {
		if offered {
			controls = append(controls, control{Label: label, Href: subscriptionPath(h.ID, page)})
		}
	}
	offer(v.resumeOwn(h))
	offer(v.stay(h))
	if h.lets(resources.MaySkip) {
		offer(v.undoSkip(h.Subscription, h.terms.Model))
	}
	offer(v.skip(h))
	link(next != nil && h.canAdd(), v.say("Add a product"), "/add")
	offer(v.reschedule(h))
	offer(v.orderNow(h, next))
	link(h.canChangeFrequency(), v.say("Change frequency"), "/frequency")
	offer(v.pauseOwn(h))
	return controls
}

func (v *visit) resumeOwn(h held) *form {
	if h.Status != resources.Inactive || h.StatusReason.ShopsToLift() {
		return nil
	}
	f := v.resume(h.Subscription, h.terms.Model)
	if h.CanRestart {
		f.Label = v.say("Restart my subscription")
	}
	return f
}

// stay takes back an end that the customer has set. The merchant's own date comes back, if there is one.
func (v *visit) stay(h held) *form {
	f := v.form("stay", v.say("Keep my subscription"), h.Subscription).tone("primary").says(v.say("Your subscription goes on."))
	for field, dates := range map[string][2]time.Time{"cancel_at": {h.CancelAt, h.ShopCancelAt}, "expires_at": {h.ExpiresAt, h.ShopExpiresAt}} {
		switch own, shops := dates[0], dates[1]; {
		case own.IsZero() || own.Equal(shops):
		case shops.IsZero():
			f.set(field, nil)
		default:
			f.set(field, shops)
		}
	}
	if len(f.fixed) == 0 || !h.lets(resources.MayCancel) {
		return f.withdraw()
	}
	return f.set("cancellation_reason", nil)
}

func (v *visit) skip(h held) *form {
	if !h.running() || !h.lets(resources.MaySkip) {
		return nil
	}
	date := v.Lang.Day(h.NextRunAt.In(h.zone))
	about := v.say("There will be no order on {date}. Later dates stay as they are.", date)
	if slices.ContainsFunc(h.items(), func(item service.Shown) bool { return item.OneOff }) {
		about += " " + v.say("What you added just once comes with the order after it.")
	}
	return v.onNextRun("_skip", v.say("Skip"), h.Subscription).dialog(v.say("Skip this order?"), v.say("Skip it")).about(about).says(v.say("The order of {date} is skipped.", date))
}

// skipPage is where the notice of an order leads. Opening it changes nothing.
func skipPage(v *visit, h held) view {
	f := v.skip(h)
	if f == nil {
		return view{goTo: subscriptionPath(h.ID, "")}
	}
	page := review{About: []string{f.About}, Order: v.comingOrderOf(h, h.terms.Items, v.nextOnSchedule(h.Subscription)), Back: subscriptionPath(h.ID, "")}
	f.About = "" // The page says it.
	page.Ways = []way{{Confirm: h.changing(f.tone("primary"))}}
	return view{template: "portal_review", Title: f.Title, Data: page}
}

// reschedule asks only for a day. The order keeps its time of day.
func (v *visit) reschedule(h held) *form {
	if !h.running() || !h.lets(resources.MayReschedule) {
		return nil
	}
	at := h.NextRunAt.In(h.zone)
	return v.forNextRun("reschedule", v.say("Change the date"), h.Subscription).dialog(v.say("Move your next order"), v.say("Move it")).says(v.say("Your next order is moved.")).add(&input{
		Name: "next_run_at", Label: v.say("New date"), Hint: v.say("Later orders are counted from it."), Type: "date", Value: at.Format(time.DateOnly), Required: true,
		field: resources.Subscriptions.Field("next_run_at"), worded: true,
		parse: func(text string) (any, error) {
			date, err := time.Parse(time.DateOnly, text)
			if err != nil {
				return nil, errors.New("must be a date")
			}
			return schedule.Instant(date.Add(time.Duration(at.Hour())*time.Hour+time.Duration(at.Minute())*time.Minute), h.zone), nil
		},
	})
}

// orderNow is not offered for usage, nor where nothing has a price, nor while a new start waits for time that is paid for.
func (v *visit) orderNow(h held, next *resources.UpcomingRun) *form {
	metered := slices.ContainsFunc(h.terms.Items, func(item service.Shown) bool { return item.Plan().Metered })
	waits := h.AwaitsFirstOrderAgain() && h.Cycles == 0
	if next == nil || waits || h.CheckRunNow(v.Shop.Now) != nil || !h.lets(resources.MayRunNow) || metered || h.Subtotal == 0 && !next.MayChange {
		return nil
	}
	total := v.Lang.Money(next.TotalWithTaxes, next.CurrencyCode)
	if slices.ContainsFunc(h.terms.Items, func(item service.Shown) bool { return item.Short }) {
		p := h.propose(h.Subscription)
		p.set("_run_now", true)
		if effect, refusal := v.try(p); refusal == nil {
			total = v.Lang.Money(effect.Today, next.CurrencyCode)
		}
	}
	price := v.say("You pay {amount}.", total)
	if slices.ContainsFunc(next.Items, func(i resources.UpcomingItem) bool { return i.SubscriptionID != h.ID }) {
		price = v.say("You pay for its items alone, with their own shipping and tax.")
	} else if next.MayChange {
		price = v.say("It comes to {amount} as things stand.", total) + " " + v.mayChange()
	}
	f := v.onNextRun("_run_now", v.say("Order now"), h.Subscription).dialog(v.say("Get your next order now"), v.say("Order and pay")).
		about(v.say("This subscription renews today, in place of {date}.", v.Lang.Day(h.NextRunAt.In(h.zone))) + " " + price)
	f.then = v.afterPayment(h.Subscription, v.say("Thank you. Your order is in."), v.say("The payment did not go through, so nothing is on its way."))
	return f
}

func (v *visit) pauseOwn(h held) *form {
	if h.Status == resources.Inactive || !h.lets(resources.MayPause) {
		return nil
	}
	f := v.pause(h.Subscription, v.say("There are no orders while it is paused.")).dialog(v.say("Take a break"), v.say("Pause it")).
		choose("_pause_for", optionsOf(pausesOf(h.terms.Model), v.Lang.Span))
	if len(h.terms.Model.PauseDurations) > 0 {
		f.last().Options = f.last().Options[1:] // The first is a pause without an end.
	}
	return f
}

// pausesOf returns the spans that a model's customers are offered.
func pausesOf(m *resources.SubscriptionModel) []string {
	if len(m.PauseDurations) > 0 {
		return m.PauseDurations
	}
	return []string{"2 weeks", "1 month", "2 months", "3 months"}
}
