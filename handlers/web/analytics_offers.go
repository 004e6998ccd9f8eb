package web

import (
	"cmp"
	"fmt"

	"rondo/resources"
	"rondo/resources/analytics"
)

var (
	offerNames = map[resources.OfferType]string{
		resources.SkipOffer: "Skip", resources.PauseOffer: "Pause", resources.FrequencyOffer: "Slower frequency", resources.SwapOffer: "Swap", resources.DiscountOffer: "Discount",
	}
	fateBadges = map[analytics.Fate]badge{analytics.TooSoon: {Text: "Too soon to say"}, analytics.Stayed: {"Still subscribed", "good"}, analytics.Left: {"Left", "bad"}}
)

func (in *insight) addOffers(all []analytics.Offers) {
	if len(all) == 0 {
		return
	}
	in.Offers = newTable("", "Reason and offer", "#Made", "#Taken", "#Took it and stayed", "#Did not, and stayed")
	share := func(part, whole int64) string { return count(part) + " (" + wholePercent(part, whole) + ")" }
	stayed := func(a analytics.Answers) (c cell) {
		if a.Known() > 0 {
			c.Text = fmt.Sprintf("%s of %s (%s)", count(a[analytics.Stayed]), count(a.Known()), wholePercent(a[analytics.Stayed], a.Known()))
		}
		if n := a[analytics.TooSoon]; n > 0 {
			c.Note = count(n) + " too soon to say"
		}
		c.Text = cmp.Or(c.Text, "–")
		return c
	}
	add := func(name cell, o analytics.Offers) {
		in.Offers.add(name, cell{Text: count(o.Made())}, cell{Text: share(o.Taken.All(), o.Made())}, stayed(o.Taken), stayed(o.NotTaken))
	}
	var sum analytics.Offers
	for _, o := range all {
		add(cell{Text: o.Reason, Note: offerNames[o.Type]}, o)
		sum.Add(o)
	}
	if len(all) > 1 {
		add(cell{Text: "All offers"}, sum)
	}
}

// offersPage lists who was made which offer, the latest first.
func offersPage(v *visit) view {
	offers, pages := newest[*resources.CancellationOffer](v, "page", nil)
	fates, err := v.site.Service.OfferFates(v.Context(), v.who, offers)
	v.fail(err)
	subscriptions := byID[*resources.Subscription](v, pluck(offers, func(o *resources.CancellationOffer) string { return o.SubscriptionID })...)
	t := newTable("No offer has been made yet.", "Subscriber", "Date", "Reason", "Offer", "Answer", fmt.Sprint(analytics.StayDays, " days later"))
	for _, o := range offers {
		who, answer, fate := cell{Text: "A deleted subscription"}, badge{Text: "Not taken"}, fateBadges[fates[o.ID]]
		if s := subscriptions[o.SubscriptionID]; s != nil {
			who = cell{Text: cmp.Or(s.CustomerName, s.CustomerEmail, s.Number), Href: "/admin/subscriptions/" + s.ID}
		}
		if o.Taken() {
			answer = badge{"Taken", "good"}
		} else if o.Open(v.Shop.Now) {
			answer = badge{"Open", "warn"}
		}
		t.add(who, cell{Text: v.day(o.CreatedAt)}, cell{Lines: []string{o.Reason}}, cell{Lines: []string{capital(o.InWords())}}, cell{Badge: answer}, cell{Badge: fate})
	}
	t.Pager = pages
	return view{template: "list", Title: "Offers before cancelling", Section: "/analytics", Data: list{Table: t}}
}
