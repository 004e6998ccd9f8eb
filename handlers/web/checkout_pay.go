package web

import (
	"cmp"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service"
)

// payForm is the last step of a checkout. Its button named update only works the total out again.
func (v *visit) payForm(link service.CheckoutLink, page service.CheckoutPage) *form {
	f := v.form("pay", payLabel(page), &resources.Order{})
	if len(page.Deliveries) > 0 {
		f.add(deliveryChoice(page))
	}
	if page.Way != nil {
		f.add(paymentChoice(page))
	}
	if page.Order != nil && page.Editable && (page.Order.CouponCode != "" || len(page.Recurring) > 0) {
		f.add(&input{Name: "coupon_code", Label: "Coupon", Type: "text", Value: page.Order.CouponCode, Autocomplete: "off"})
	}
	var next string
	f.do = func(service.Edit) (_ schema.Record, err error) {
		post, from := v.PostForm, v.site.AddressOf(v.Request)
		if err := v.keepChoices(link, page); err != nil || post.Has("update") {
			return nil, f.plainly(err)
		}
		next, err = v.site.Service.PayCheckout(v.Context(), from, link, service.CheckoutPayment{
			MethodID: post.Get("payment_method"), Agreement: post.Get("agreement"), Agreed: post.Get("agree") != "", ReturnURL: v.origin() + resources.CheckoutPath + link.ID,
		})
		return nil, f.plainly(err)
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

func payLabel(page service.CheckoutPage) string {
	amount, subscribes := money.Format(page.Today, page.Currency()), len(page.Recurring) > 0
	byCard := page.Way != nil && !page.Way.Offline()
	switch {
	case byCard && page.Today > 0 && subscribes:
		return "Subscribe and pay " + amount
	case byCard && page.Today > 0:
		return "Pay " + amount
	case byCard:
		return "Subscribe and add a card"
	case subscribes:
		return "Subscribe"
	}
	return "Place the order"
}

func nameOfMethod(m *resources.PaymentMethod) string {
	switch {
	case m.Name != "":
		return m.Name
	case m.Offline():
		return "Bank transfer"
	}
	return "Card"
}

func deliveryChoice(page service.CheckoutPage) *input {
	in := &input{Name: "shipping_method", Label: "Shipping", Type: "radios", Value: page.Order.ShippingMethodID, Help: map[string]string{}}
	for _, m := range page.Deliveries {
		in.Options, in.Help[m.ID] = append(in.Options, option{m.ID, m.Name}), "Free"
		if price := m.Terms().For(page.Order.Subtotal); price > 0 {
			in.Help[m.ID] = money.Format(price, page.Currency())
		}
	}
	return in
}

func paymentChoice(page service.CheckoutPage) *input {
	in := &input{Name: "payment_method", Label: "Payment", Type: "radios", Value: page.Way.ID, Help: map[string]string{}}
	for _, m := range page.Ways {
		help := "You give it on a secure page next."
		if m.Offline() {
			help = "We tell you how to pay once you have ordered."
		}
		if m.Price > 0 {
			help += " It adds " + money.Format(m.Price, page.Currency()) + " to each order."
		}
		in.Options, in.Help[m.ID] = append(in.Options, option{m.ID, nameOfMethod(m)}), help
	}
	return in
}
