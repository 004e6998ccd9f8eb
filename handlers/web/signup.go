package web

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// forAnyone takes the forms of a page that needs no sign-in.
func forAnyone(p page) page {
	return func(v *visit) view {
		if v.Method == http.MethodPost && v.PostForm.Has("do") {
			return v.submit(p)
		}
		return v.show(p)
	}
}

type signupView struct {
	service.Signup
	Image, Action string
	// Form is nil if the product is sold out.
	Form *form
}

// signupPage offers a product. With the parameter embed it is only the choice, for a frame in another site.
func signupPage(v *visit) view {
	v.Framed = v.param("embed") != ""
	product, err := v.site.Service.Signup(v.Context(), v.id(), v.param("market"))
	if v.fail(err); err != nil {
		return view{}
	}
	v.lookLike(product.MarketID)
	page := signupView{Signup: product, Image: v.picture(product.SKU.ImageURL), Action: v.with("embed", "")}
	if !product.SoldOut {
		page.Form = v.chooseOffer(product)
	}
	return view{template: "signup", Title: product.SKU.Name, Data: page}
}

func (v *visit) chooseOffer(product service.Signup) *form {
	choice := &input{Name: "offer", Label: v.say("How would you like it?"), Type: "radios", Value: product.Offers[0].Key, Help: map[string]string{}, Required: true}
	several := false
	subscribe, oneTime := v.Shop.LabelsIn(v.Lang)
	for _, offer := range product.Offers {
		label := cmp.Or(offer.Name, subscribe)
		if offer.Key == service.OneTimeOffer {
			label = oneTime
		}
		choice.Options, choice.Help[offer.Key] = append(choice.Options, option{offer.Key, label}), offer.In(v.Lang)
		several = several || !offer.OnlyOne
	}
	if _, offered := choice.Help[service.OneTimeOffer]; offered && v.Shop.OneTimeFirst {
		choice.Value = service.OneTimeOffer
		choice.Options = slices.Concat(choice.Options[len(choice.Options)-1:], choice.Options[:len(choice.Options)-1])
	}
	f := v.form("buy", v.say("Continue"), &resources.Order{}).add(choice)
	if several {
		f.add(&input{Name: "quantity", Label: v.say("Quantity"), Type: "number", Value: "1", Required: true})
	}
	var next string
	f.do = func(edit service.Edit) (schema.Record, error) {
		quantity, err := strconv.ParseInt(cmp.Or(v.PostForm.Get("quantity"), "1"), 10, 64)
		if err != nil || quantity < 1 {
			return nil, v.refusal("The quantity must be a whole number, 1 or more.").At("quantity")
		}
		next, err = v.site.Service.StartCheckout(v.Context(), v.site.AddressOf(v.Request), product, v.PostForm.Get("offer"), quantity, edit.Key)
		return nil, err
	}
	f.then = func(schema.Record) outcome { return outcome{To: next} }
	return f
}
