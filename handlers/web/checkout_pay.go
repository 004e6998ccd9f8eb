package web

import (
	"cmp"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// payForm is the last step of a checkout. Its button named update only works the total out again.
func (v *visit) payForm(link service.CheckoutLink, page service.CheckoutPage) *form {
	f := v.form("pay", v.payLabel(page), &resources.Order{})
	if len(page.Deliveries) > 0 {
		f.add(v.deliveryChoice(page))
	}
	if page.Way != nil {
		f.add(v.paymentChoice(page)).askFields(page.Way.Asks(), page.PaymentFields)
	}
	if page.Order != nil && page.Editable && (page.Order.CouponCode != "" || len(page.Recurring) > 0) {
		f.add(&input{Name: "coupon_code", Label: v.say("Coupon"), Type: "text", Value: page.Order.CouponCode, Autocomplete: "off"})
	}
	var next string
	f.do = func(service.Edit) (_ schema.Record, err error) {
		post, from := v.PostForm, v.site.AddressOf(v.Request)
		if err := v.keepChoices(link, page); err != nil || post.Has("update") {
			return nil, err
		}
		answers := editWith(&resources.Order{}, map[string]any{"payment_fields": string(page.PaymentFields)})
		f.answered(&answers, "payment_fields", paymentAnswer, page.PaymentFields, page.Way.Asks())
		if len(answers.Problems) > 0 {
			return nil, answers.Problems
		}
		given, _ := answers.Values[f.field("payment_fields")].(string)
		next, err = v.site.Service.PayCheckout(v.Context(), from, link, service.CheckoutPayment{
			MethodID: post.Get("payment_method"), Fields: schema.Object(given),
			Agreement: post.Get("agreement"), Agreed: post.Get("agree") != "", ReturnURL: v.origin() + resources.CheckoutPath + link.ID,
		})
		return nil, err
	}
	f.then = func(schema.Record) outcome {
		here := v.with("method", v.PostForm.Get("payment_method"))
		if v.PostForm.Has("update") {
			here += "#choices"
		}
		return outcome{To: cmp.Or(next, here)}
	}
	return f
}

// keepChoices saves a cart's shipping method and coupon, if they are not those that it has.
func (v *visit) keepChoices(link service.CheckoutLink, page service.CheckoutPage) error {
	o := page.Order
	if o == nil || !page.Editable {
		return nil
	}
	shipping, coupon := v.PostForm.Get("shipping_method"), o.CouponCode
	if v.PostForm.Has("coupon_code") {
		coupon = resources.Orders.Field("coupon_code").Tidy(strings.TrimSpace(v.PostForm.Get("coupon_code")))
	}
	if cmp.Or(shipping, o.ShippingMethodID) == o.ShippingMethodID && coupon == o.CouponCode {
		return nil
	}
	return v.site.Service.ChooseAtCheckout(v.Context(), v.site.AddressOf(v.Request), link, shipping, coupon, coupon != "" && coupon != o.CouponCode)
}

func (v *visit) payLabel(page service.CheckoutPage) string {
	amount, subscribes := v.Lang.Money(page.Today, page.Currency()), len(page.Recurring) > 0
	byCard := page.Way != nil && !page.Way.Offline()
	switch {
	case byCard && page.Today > 0 && subscribes:
		return v.say("Subscribe and pay {amount}", amount)
	case byCard && page.Today > 0:
		return v.say("Pay {amount}", amount)
	case byCard:
		return v.say("Subscribe and add a card")
	case page.Way == nil && subscribes:
		return v.say("Subscribe")
	case page.Way == nil:
		return v.say("Place the order")
	case subscribes: // In some countries the button has to say that something will be owed.
		return v.say("Subscribe (and pay later)")
	}
	return v.say("Place the order (and pay later)")
}

// consentTo has a gap for the link to the terms of sale, if there are any.
func (v *visit) consentTo(page service.CheckoutPage) string {
	switch recurs, terms := len(page.Recurring) > 0, page.TermsURL != ""; {
	case recurs && terms:
		return v.say("I agree to these recurring payments, and to the {terms}.", gap)
	case recurs:
		return v.say("I agree to these recurring payments.")
	case page.Today > 0 && terms:
		return v.say("I agree to this payment, and to the {terms}.", gap)
	case page.Today > 0:
		return v.say("I agree to this payment.")
	case terms:
		return v.say("I agree to this order, and to the {terms}.", gap)
	}
	return v.say("I agree to this order.")
}

// nameOfMethod translates the names that a method starts with, and leaves any other as the merchant wrote it.
func (v *visit) nameOfMethod(m *resources.PaymentMethod) string {
	switch {
	case m.Name == "Bank transfer", m.Name == "" && m.Offline():
		return v.say("Bank transfer")
	case m.Name == "Card", m.Name == "":
		return v.say("Card")
	}
	return m.Name
}

func (v *visit) deliveryChoice(page service.CheckoutPage) *input {
	in := &input{Name: "shipping_method", Label: v.say("Shipping"), Type: "radios", Value: page.Order.ShippingMethodID, Help: map[string]string{}}
	for _, m := range page.Deliveries {
		in.Options, in.Help[m.ID] = append(in.Options, option{m.ID, m.Name}), v.say("Free")
		if price := m.Terms().For(page.Order.Subtotal); price > 0 {
			in.Help[m.ID] = v.Lang.Money(price, page.Currency())
		}
	}
	return in
}

func (v *visit) paymentChoice(page service.CheckoutPage) *input {
	in := &input{Name: "payment_method", Label: v.say("Payment"), Type: "radios", Value: page.Way.ID, Help: map[string]string{}}
	for _, m := range page.Ways {
		help := v.say("You give it on a secure page next.")
		if m.Offline() {
			help = v.say("We tell you how to pay once you have ordered.")
		}
		if m.Price > 0 {
			help += " " + v.say("It adds {amount} to each order.", v.Lang.Money(m.Price, page.Currency()))
		}
		in.Options, in.Help[m.ID] = append(in.Options, option{m.ID, v.nameOfMethod(m)}), help
	}
	return in
}
