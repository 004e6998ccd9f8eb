package web

import (
	"cmp"
	"strings"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/service"
)

// receipt is what a checkout shows once it is done.
type receipt struct {
	Title, About string
	// Instructions say how to pay an order that was not paid by card.
	Instructions string
	Facts        []fact
	// Agreed are the terms that the customer has accepted.
	Agreed []string
	// Subscribed is true if there is something to manage in the portal, and ShopURL is the storefront's own page to go back to.
	Subscribed bool
	ShopURL    string
	// waits is true while the first order is being charged.
	waits bool
}

func (v *visit) receiptOf(page service.CheckoutPage) *receipt {
	r, consent := &receipt{Title: v.say("Thank you")}, resources.Consent{}
	if o := page.Order; o != nil {
		r.describeOrder(v, page)
		consent = o.Consent
	} else {
		r.describeSubscription(v, page.Subscription)
		consent = page.Subscription.Consent
	}
	if page.Way != nil {
		r.Facts = append(r.Facts, fact{Label: v.say("Payment"), Text: v.nameOfMethod(page.Way)})
		if page.Way.Offline() && (page.Order == nil || page.Order.TotalWithTaxes > 0 && !page.Order.Reversed()) {
			r.Instructions = page.Way.Instructions
		}
	}
	if consent.AcceptedTerms != "" {
		r.Agreed = strings.Split(consent.AcceptedTerms, "\n")
	}
	return r
}

var orderOutcomes = map[resources.Status]locale.Phrase{
	resources.Active:  "Your order is confirmed, and you are subscribed.",
	resources.Draft:   "Your order is confirmed. Your subscription starts once the shop has approved it.",
	resources.Pending: "Your order is confirmed. Your subscription still needs a card, which you can add where you manage it.",
}

func (r *receipt) describeOrder(v *visit, page service.CheckoutPage) {
	o := page.Order
	r.About, r.Subscribed, r.ShopURL = v.say("Your order is confirmed."), !o.SubscriptionCreatedAt.IsZero() || o.SubscriptionID != "", o.ReturnURL
	for _, s := range page.Started {
		r.About = cmp.Or(v.say(orderOutcomes[s.Status]), r.About)
	}
	if o.Reversed() {
		r.Title, r.About = v.say("Your order"), v.say("Its payment has been reversed.")
	}
	r.Facts = []fact{{Label: v.say("Order"), Text: o.Number}, {Label: v.say("Date"), Text: v.Lang.Day(o.PlacedAt.In(v.zone))}}
	if refunded := o.AmountRefunded(); refunded > 0 {
		r.Facts = append(r.Facts, fact{Label: v.say("Refunded"), Text: v.Lang.Money(refunded, o.CurrencyCode)})
	}
}

func (r *receipt) describeSubscription(v *visit, s *resources.Subscription) {
	r.Subscribed, r.Facts = true, []fact{{Label: v.say("Subscription"), Text: s.Number}}
	switch {
	case s.Status == resources.Cancelled:
		r.Title, r.About = v.say("Your subscription"), v.say("It has ended.")
	case s.PastDue || s.StatusReason == resources.PaymentFailed:
		r.Title, r.About = v.say("Your payment did not go through"), v.say("Your subscription is set up, but its order is not paid. Please pay it with another card.")
	case s.Status != resources.Active:
		r.Title, r.About = v.say("Your subscription"), v.say("It is not running at the moment.")
	case !s.NextRunAt.After(v.Shop.Now) || s.UnpaidOrderID != "":
		r.About = v.say("You are subscribed, and we are placing your first order.")
		r.waits = s.ParkedBy == "" && s.HookError == "" && !v.Shop.Held && (s.UnpaidOrderID != "" || s.Cycles == 0)
	default:
		r.About = v.say("You are subscribed. Your next order is on {date}.", v.Lang.Day(s.NextRunAt.In(v.zone)))
	}
}
