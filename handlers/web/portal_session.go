package web

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
)

// session offers a visit to the gateway's page, which ends back in the portal.
func (v *visit) session(name, label string) *form {
	const path = "/portal/sessions/"
	return v.form(name, label, schema.New[*resources.PaymentSession]()).
		set("return_url", v.origin()+path+"{id}/result").says("").opens(path)
}

func toGatewayPage(v *visit) view {
	s := get[*resources.PaymentSession](v, v.id())
	if s == nil || s.Status != resources.SessionOpen {
		return view{goTo: portal.Root}
	}
	return view{template: "onward", Title: v.say("To the payment page"), Data: s.URL, onward: s.URL}
}

// fromGatewayPage says in the portal how a session has ended.
func fromGatewayPage(v *visit) view {
	if s := get[*resources.PaymentSession](v, v.id()); s != nil {
		v.setCookie(noticeCookie, v.resultOf(s), 60)
	}
	return view{goTo: portal.Root}
}

func (v *visit) resultOf(session *resources.PaymentSession) string {
	o, s := get[*resources.Order](v, session.OrderID), get[*resources.Subscription](v, session.SubscriptionID)
	if s != nil {
		o = v.unpaidOrder(s)
	}
	switch {
	case session.Status == resources.SessionVoided || session.Status == resources.SessionVoiding:
		return v.say("You have not been charged for this.") + " " + v.sentence(problem.New(problem.Validation, "%s", session.Message), "")
	case o != nil && o.Paying():
		return v.say("The payment is under way. Look again in a moment.")
	case session.Status != resources.SessionCompleted:
		return v.say("Nothing has changed yet. If you finished on the payment page, it will show here in a few minutes.")
	case o != nil && o.Stands():
		return v.say("Thank you. Your payment of {amount} has gone through.", v.Lang.Money(o.TotalWithTaxes, o.CurrencyCode))
	case o != nil:
		return v.say("The payment did not go through on that card. Please try another.")
	}
	return v.say("Your new card is saved.")
}
