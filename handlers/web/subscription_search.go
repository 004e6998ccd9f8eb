package web

import (
	"net/url"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/store"
)

// states are what the list can be narrowed to: statuses, and the reasons for being inactive.
var states = []string{"active", "past_due", "awaiting_first_payment", "awaiting_hook", "pending", "inactive", "paused", "suspended", "payment_failed", "disputed", "unfulfillable", "cancelled", "draft"}

func inState(state string) store.Cond {
	switch {
	case state == "":
		return nil
	case state == "past_due":
		return store.Eq("past_due", true)
	case state == "awaiting_first_payment":
		return store.And{store.Eq(state, true), store.In{Field: "status", Values: []any{string(resources.Cancelled)}, Not: true}}
	case state == "awaiting_hook":
		return store.Or{awaitingHook, awaitingUsage}
	case slices.Contains(resources.Subscriptions.Field("status").Rules.OneOf, state):
		return store.Eq("status", state)
	}
	return store.And{store.Eq("status", string(resources.Inactive)), store.Eq("status_reason", state)}
}

func searchPath(param, value string) string {
	return "/admin/subscriptions?" + url.Values{param: {value}}.Encode()
}

// selection is the subscriptions that the page's parameters ask for.
func (v *visit) selection() store.Cond {
	where := store.And{v.search(v.param("q")), inState(v.param("status")), v.equals("frequency"), v.equals("market_id")}
	if code := v.equals("sku_code"); code != nil {
		where = append(where, store.Across(resources.Subscriptions.Relationship("order_subscription_items"), resources.SubscriptionItems, code))
	}
	if dates := v.between("next_run_at"); dates != nil {
		where = append(where, dates, store.In{Field: "status", Values: []any{string(resources.Inactive)}, Not: true}) // A paused one shows no next order.
	}
	return where
}

// search tries what an index can answer first, and only then reads through names and emails.
func (v *visit) search(text string) store.Cond {
	if text == "" {
		return nil
	}
	number := strings.TrimPrefix(text, "#")
	exact := []store.Cond{store.Eq("number", number), store.Eq("reference", text), store.Eq("customer_email", strings.ToLower(text))}

	for _, order := range all[*resources.Order](v, store.Eq("number", number)) {
		exact = append(exact, store.Eq("source_order_id", order.ID))
		ids := pluck(all[*resources.LineItem](v, store.Eq("order_id", order.ID)), func(l *resources.LineItem) string { return l.SubscriptionID })
		exact = append(exact, store.Eq("id", append(ids, order.SubscriptionID)...))
	}
	var found store.Or
	for _, cond := range exact {
		if len(v.list(store.Query{Kind: resources.Subscriptions, Where: cond, Limit: 1})) > 0 {
			found = append(found, cond)
		}
	}
	if found != nil {
		return found
	}
	if isDigits(number) {
		return digitsIn(number)
	}
	return eachWord(text, func(word string) store.Or {
		named := v.pointsAt("customer_id", resources.Customers, "id", hasLower("search_name", word))
		found := store.Or{
			v.byIndex("customer_email", hasLower("customer_email", word)),
			v.byIndex("customer_name", hasAnyCase("customer_name", word)), v.byIndex("description", hasAnyCase("description", word)), named,
		}
		return slices.DeleteFunc(found, isNone) // One index alone can then count the rest.
	})
}

func isNone(found store.Cond) bool {
	in, ok := found.(store.In)
	return ok && len(in.Values) == 0
}

// byIndex selects the subscriptions that have something in a field with an index: by their ids, if they are few.
func (v *visit) byIndex(field string, has store.Cond) store.Cond {
	if few := v.pointsAt("id", resources.Subscriptions, "id", store.And{store.Null{Field: field, Not: true}, has}, store.Order{Field: field}); !isMany(few) {
		return few
	}
	return has
}
