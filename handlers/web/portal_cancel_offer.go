package web

import (
	"cmp"
	"net/url"
	"slices"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/auth"
)

// shownOffer is an offer in the customer's words, with the order that would follow.
type shownOffer struct {
	Headline string
	Terms    []string
	// Order is the next one, and Total what it comes to.
	Order  comingOrder
	Total  string
	Accept *form
}

// confirmPath is the page that follows a reason, which may be "".
func confirmPath(s *resources.Subscription, reason string) string {
	return subscriptionPath(s.ID, "/cancel?") + url.Values{"reason": {reason}}.Encode()
}

// reasonInWords leaves a merchant's text as it is, unless it is one of the usual reasons.
func (v *visit) reasonInWords(text string) string {
	if slices.Contains(usualReasons, locale.Phrase(text)) {
		return v.say(locale.Phrase(text))
	}
	return text
}

// giveReason is a button that asks for the offer of a reason. It looks the same, and leads on, whether or not there is one.
func (v *visit) giveReason(s *resources.Subscription, text string) *form {
	f := v.form("reason"+auth.Digest(text)[:8], v.reasonInWords(text), s).says("").leadsTo(confirmPath(s, text))
	f.do = func(posted service.Edit) (schema.Record, error) {
		ask := editWith(&resources.CancellationOffer{}, map[string]any{"order_subscription_id": s.ID, "reason": text})
		ask.Key = posted.Key
		if _, err := v.save(ask); problem.Of(err) == nil {
			return s, err
		}
		return s, nil
	}
	return f
}

// openOffer is nil unless the customer has been made one for the reason, and can still take it.
func (v *visit) openOffer(h held, reason string) *shownOffer {
	s, zone := h.Subscription, h.zone
	offer, err := v.site.Service.OpenOffer(v.Context(), v.who, s.ID, reason)
	v.fail(err)
	if offer == nil {
		return nil
	}
	taking := h.propose(offer)
	taking.set("_accept", true)
	effect, _ := v.try(taking)
	next, after := firstOf(effect.Runs), taking.itemsAfter(effect)
	if next == nil {
		return nil
	}
	next.MayChange = offer.MayChange
	shown := &shownOffer{Order: v.comingOrderOf(h, after, next), Total: v.Lang.Money(offer.NextTotal, offer.CurrencyCode)}
	switch offer.Offer {
	case resources.SkipOffer:
		shown.tell(v.say("Skip your next order instead?"), v.say("Nothing is ordered or charged on {date}.", v.Lang.Day(s.NextRunAt.In(zone))))
	case resources.PauseOffer:
		shown.tell(v.say("Take a break of {span} instead?", v.Lang.Span(offer.PauseFor)), v.say("Nothing is ordered meanwhile. It goes on by itself afterwards."))
	case resources.FrequencyOffer:
		shown.tell(v.say("Have it {frequency} instead?", v.Lang.Every(offer.Frequency)), v.say("Your next order keeps its date."))
		if !offer.FollowingRunAt.IsZero() {
			shown.Terms = append(shown.Terms, v.say("The one after it is on {date}.", v.Lang.Day(offer.FollowingRunAt.In(zone))))
		}
	case resources.SwapOffer:
		from, to := nameOfItem(h.items(), offer.ItemID), nameOfItem(after, offer.ItemID)
		shown.tell(v.say("Try {product} instead?", to), v.say("It takes the place of {product} from your next order.", from))
	case resources.DiscountOffer:
		v.tellDiscount(shown, offer)
	}
	if slices.ContainsFunc(h.terms.Items, service.Shown.GivesTime) && offer.NextRunAt.After(s.NextRunAt) && s.PaidThroughAt.After(v.Shop.Now) {
		shown.Terms = append(shown.Terms, v.say("You have paid until {date}.", v.Lang.Day(s.PaidThroughAt.In(zone))))
	}
	thanks := v.say("Thank you for staying. Your next order is on {date}.", v.Lang.Day(offer.NextRunAt.In(zone)))
	shown.Accept = v.trigger("_accept", v.say("Accept the offer"), offer)
	shown.Accept.then = func(schema.Record) outcome { return changed(s.ID, thanks) }
	return shown
}

func (o *shownOffer) tell(headline, terms string) { o.Headline, o.Terms = headline, []string{terms} }

func (v *visit) tellDiscount(shown *shownOffer, offer *resources.CancellationOffer) {
	most := v.Lang.Money(*offer.Most, offer.CurrencyCode)
	if offer.Percentage != nil {
		shown.tell(v.Lang.Plural(*offer.Orders, "Stay, and get {percent}% off your next {count} orders", *offer.Percentage), v.say("That is up to {amount} an order.", most))
	} else {
		shown.tell(v.Lang.Plural(*offer.Orders, "Stay, and get {amount} off each of your next {count} orders", most), v.say("If you make an order smaller, so is its discount."))
	}
	shown.Terms = append(shown.Terms, v.say("After that, the usual price applies."))
}

func nameOfItem(items []service.Shown, id string) string {
	for _, item := range items {
		if item.ID == id {
			return cmp.Or(item.Name, item.SKUCode)
		}
	}
	return ""
}
