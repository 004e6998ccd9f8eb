package web

import (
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
	// Date, Goods and Total are those of the next order.
	Date, Total string
	Goods       []string
	Accept      *form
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
func (v *visit) openOffer(s *resources.Subscription, items []*resources.SubscriptionItem, model *resources.SubscriptionModel, reason string) *shownOffer {
	offer, err := v.site.Service.OpenOffer(v.Context(), v.who, s.ID, reason)
	v.fail(err)
	if offer == nil {
		return nil
	}
	zone := s.Location(model)
	shown := &shownOffer{Date: v.Lang.Weekday(offer.NextRunAt.In(zone)), Total: v.Lang.Money(offer.NextTotal, offer.CurrencyCode)}
	for _, item := range offer.NextItems {
		if item.Quantity > 0 {
			shown.Goods = append(shown.Goods, v.Lang.Number(item.Quantity)+" × "+item.Name)
		}
	}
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
		from, to := swappedNames(offer, items)
		shown.tell(v.say("Try {product} instead?", to), v.say("It takes the place of {product} from your next order.", from))
	case resources.DiscountOffer:
		v.tellDiscount(shown, offer)
	}
	if slices.ContainsFunc(items, (*resources.SubscriptionItem).GivesTime) && offer.NextRunAt.After(s.NextRunAt) && s.PaidThroughAt.After(v.Shop.Now) {
		shown.Terms = append(shown.Terms, v.say("You have paid until {date}.", v.Lang.Day(s.PaidThroughAt.In(zone))))
	}
	if offer.MayChange {
		shown.Terms = append(shown.Terms, v.say("The total may still change before the order is made."))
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

// swappedNames returns those of the product that a swap takes away, and of the one that it brings.
func swappedNames(offer *resources.CancellationOffer, items []*resources.SubscriptionItem) (from, to string) {
	from, to = offer.Replaces, offer.SKUCode
	for _, item := range items {
		if item.ID == offer.ItemID {
			from = item.Name
		}
	}
	for _, item := range offer.NextItems {
		if item.SKUCode == offer.SKUCode {
			to = item.Name
		}
	}
	return from, to
}
