package tests

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"
)

// subscriber adds a customer with a card, and a monthly subscription of $15.00 that Stripe bills next at a time. The card is the customer's default.
func (f *stripeFake) subscriber(email string, next time.Time) (subscription, customer, card fields) {
	f.with(func() {
		if len(f.all("product")) == 0 {
			f.add("prod", "product", fields{"name": "House roast"})
		}
		card = f.newCard(stripeVisa)
		customer = f.add("cus", "customer", fields{"email": email, "invoice_settings": fields{"default_payment_method": card["id"]}})
		card["customer"] = customer["id"]
		price := fields{"id": "price_roast", "product": f.all("product")[0]["id"], "currency": "usd", "unit_amount": 1500, "recurring": fields{"interval": "month", "interval_count": 1}}
		subscription = f.add("sub", "subscription", fields{
			"status": "active", "customer": customer["id"], "cancel_at_period_end": false, "collection_method": "charge_automatically", "billing_cycle_anchor": next.Unix(),
			"items": fields{"object": "list", "data": []fields{{"quantity": 1, "current_period_end": next.Unix(), "price": price}}},
		})
	})
	return subscription, customer, card
}

// page answers with a part of all the objects of a type, the newest first.
func (f *stripeFake) page(r *http.Request, object string) stripeAnswer {
	all := f.all(object)
	slices.Reverse(all)
	all = all[slices.IndexFunc(all, func(o fields) bool { return o["id"] == r.FormValue("starting_after") })+1:]
	data := []fields{}
	for _, o := range all[:min(len(all), stripeNumber(r.FormValue("limit")))] {
		for name, values := range r.Form {
			if strings.HasPrefix(name, "expand[") {
				o = f.expanded(o, strings.Split(values[0], ".")[1:])
			}
		}
		data = append(data, o)
	}
	return stripeAnswer{200, fields{"object": "list", "data": data, "has_more": len(data) < len(all)}}
}

// expanded returns a copy of an object, with objects in place of the ids along a path.
func (f *stripeFake) expanded(o fields, path []string) fields {
	if len(path) == 0 {
		return o
	}
	inner, isObject := o[path[0]].(fields)
	if !isObject {
		inner = f.find(o[path[0]])
	}
	shown := maps.Clone(o)
	if inner != nil {
		shown[path[0]] = f.expanded(inner, path[1:])
	}
	return shown
}

// takeRequests returns how often each route has been asked for since it was last called.
func (f *stripeFake) takeRequests() map[string]int {
	counts := map[string]int{}
	f.with(func() {
		for _, route := range f.requests {
			counts[route]++
		}
		f.requests = nil
	})
	return counts
}
