package web

import (
	"slices"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/store"
)

const (
	maxSearchWords = 5
	// maxSought is the most ids that a search hands to the next query.
	maxSought = 2000
)

// eachWord holds if every word of a text meets one of its conditions.
func eachWord(text string, anyOf func(word string) store.Or) store.Cond {
	var every store.And
	words := strings.Fields(text)
	for _, word := range words[:min(len(words), maxSearchWords)] {
		every = append(every, anyOf(strings.TrimSuffix(problem.Clip(word), "…")))
	}
	return every
}

// hasLower finds a word in a field that is kept in lower case.
func hasLower(field, word string) store.Cond {
	return store.Match{Field: field, Parts: []string{"", strings.ToLower(word), ""}}
}

// hasAnyCase finds a word in any other. That costs far more, so it passes over the records that lack the field.
func hasAnyCase(field, word string) store.Cond {
	return store.And{store.Null{Field: field, Not: true}, store.Match{Field: field, Parts: []string{"", word, ""}, Fold: true}}
}

// ownWords selects the customers with some words in their own name or email.
func ownWords(text string) store.Cond {
	return eachWord(text, func(word string) store.Or { return store.Or{hasLower("email", word), hasLower("search_name", word)} })
}

// subscriberNamed selects the subscriptions with some words in the name on their addresses.
func subscriberNamed(text string) store.Cond {
	named := store.Null{Field: "customer_name", Not: true} // Said apart from the words, so that the index is seen to fit.
	return store.And{named, eachWord(text, func(word string) store.Or { return store.Or{hasAnyCase("customer_name", word)} })}
}

// productWords selects the products with some words in their name or code.
func productWords(text string) store.Cond {
	return eachWord(text, func(word string) store.Or { return store.Or{hasAnyCase("name", word), hasAnyCase("code", word)} })
}

// exists reports whether any record meets a condition.
func (v *visit) exists(kind *schema.Kind, where store.Cond) bool {
	return len(v.list(store.Query{Kind: kind, Where: where, Limit: 1, Only: []string{"id"}})) > 0
}

// pointsAt selects the records whose field is the same as that of any record of a kind which meets a condition. Where those
// are few it reads them once, so that an index serves the rest and no later page looks for them again. indexOrder names an index to read them by.
func (v *visit) pointsAt(field string, kind *schema.Kind, foreign string, where store.Cond, indexOrder ...store.Order) store.Cond {
	only := []string{"id"}
	if foreign != "id" {
		only = append(only, foreign)
	}
	found := v.list(store.Query{Kind: kind, Where: where, Sort: indexOrder, AnyOrder: true, Limit: maxSought + 1, Only: only})
	if len(found) > maxSought {
		return store.Related{Field: field, Kind: kind, Foreign: foreign, Where: store.And{where, v.who.Within(kind)}}
	}
	return store.Eq(field, pluck(found, kind.Field(foreign).Text)...)
}

// people selects customers or orders, for a whole email or for words of a name or an email.
func (v *visit) people(kind *schema.Kind, text string) store.Cond {
	field, direct := "id", ownWords(text)
	if kind != resources.Customers {
		field, direct = "customer_id", eachWord(text, func(word string) store.Or { return store.Or{hasLower("customer_email", word)} })
	}
	if whole := all[*resources.Customer](v, store.Eq("email", strings.ToLower(text))); len(whole) > 0 {
		return store.Eq(field, whole[0].ID)
	}
	found := store.Or{v.pointsAt(field, resources.Customers, "id", ownWords(text))}
	if !strings.Contains(text, "@") {
		found = append(found, v.pointsAt(field, resources.Subscriptions, "customer_id", subscriberNamed(text), store.Order{Field: "customer_name"}))
	}
	if slices.ContainsFunc(found, isMany) {
		// Where many match, reading from the newest fills a page sooner than any index would.
		return append(store.Or{direct}, found...)
	}
	return found
}

func isMany(found store.Cond) bool {
	_, many := found.(store.Related)
	return many
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// digitsIn selects the orders or subscriptions with some digits in their number or their email.
func digitsIn(digits string) store.Cond {
	return eachWord(digits, func(word string) store.Or {
		return store.Or{hasLower("number", word), hasLower("customer_email", word)}
	})
}

// between selects by a time that is on the days from and to of the page's parameters, in the shop's zone.
func (v *visit) between(field string) store.And {
	var where store.And
	if from := v.date("from"); !from.IsZero() {
		where = append(where, store.Compare{Field: field, Op: store.AtLeast, Value: schedule.Instant(from, v.zone)})
	}
	if to := v.date("to"); !to.IsZero() {
		where = append(where, store.Compare{Field: field, Op: store.Less, Value: schedule.Instant(to.AddDate(0, 0, 1), v.zone)})
	}
	return where
}

// date returns a parameter as a clock in any zone shows it.
func (v *visit) date(param string) time.Time {
	t, err := schema.ParseTime(v.param(param))
	if err != nil && v.param(param) != "" {
		v.fail(problem.Invalid(param, "%v", err))
	}
	return t
}
