package web

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/store"
)

// portalView is the portal's first page: what is owed, then each subscription by the date of its next order, then the past.
type portalView struct {
	Customer *resources.Customer
	// Messages are the merchant's, about a change that has just been made.
	Messages []string
	Owed     []debt
	Live     []portalCard
	Ended    []endedCard
	// Orders is nil on the page of one subscription.
	Orders *pastOrders
}

type endedCard struct {
	Name, Image, Ended, AgainURL string
	Files                        []fact
}

func portalPage(v *visit) view {
	page, zone := v.newPortalView(), v.zone
	for _, s := range all[*resources.Subscription](v, store.In{Field: "status", Values: []any{string(resources.Draft)}, Not: true}) {
		if h := v.hold(s); h.shown() {
			page.add(v, h)
			zone = h.zone
		}
	}
	slices.SortStableFunc(page.Live, func(a, b portalCard) int { return a.soonest().Compare(b.soonest()) })
	page.Orders = v.pastOrders(zone)
	return view{template: "portal", Title: v.say("Your subscriptions"), Data: page}
}

// oneSubscriptionPage is where an email about a subscription leads.
func oneSubscriptionPage(v *visit, h held) view {
	page := v.newPortalView()
	page.add(v, h)
	if page.Live == nil && page.Owed == nil && page.Ended == nil {
		return view{goTo: portal.Root}
	}
	return view{template: "portal", Title: v.say("Your subscription"), Data: page}
}

func (v *visit) newPortalView() *portalView {
	return &portalView{Customer: cmp.Or(get[*resources.Customer](v, v.who.CustomerID), &resources.Customer{})}
}

func (p *portalView) add(v *visit, h held) {
	if h.ID == v.param("changed") {
		p.Messages = h.messages()
	}
	if o := v.unpaidOrder(h.Subscription); o != nil {
		p.Owed = append(p.Owed, v.debtOf(h, o))
	}
	switch {
	case h.Status != resources.Cancelled:
		p.Live = append(p.Live, v.cardOf(h))
	case h.Debts == nil && h.SuccessorID == "":
		p.Ended = slices.Insert(p.Ended, 0, v.endedCardOf(h))
	}
}

func (v *visit) endedCardOf(h held) endedCard {
	card := endedCard{Name: v.nameOf(h), Files: v.fileLinks(h.Subscription), Ended: v.say("It ended on {date}.", v.Lang.Day(h.CancelledAt.In(h.zone)))}
	if items := h.items(); len(items) > 0 {
		card.Image = v.picture(items[0].ImageURL)
	}
	if v.canStartAgain(h) {
		card.AgainURL = subscriptionPath(h.ID, "/again")
	}
	return card
}

// soonest puts a subscription with no next order after all the others.
func (c portalCard) soonest() time.Time {
	return cmp.Or(c.Next.at, time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC))
}
