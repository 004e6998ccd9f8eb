package web

import (
	"cmp"
	"net/url"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// held is a subscription in its customer's hands, with what they may choose from.
type held struct {
	*resources.Subscription
	terms service.Terms
	zone  *time.Location
}

func (v *visit) hold(s *resources.Subscription) held {
	terms := v.terms(s)
	return held{s, terms, s.Location(terms.Model)}
}

// subscriptionPath returns the address of a subscription in the portal, or of a page under it, such as "/skip".
func subscriptionPath(id, page string) string {
	return portal.Root + "/subscriptions/" + url.PathEscape(id) + page
}

// ofOwn makes a page of the subscription that the address names. For any other it leads to the portal's first page.
func ofOwn(p func(*visit, held) view) page {
	return func(v *visit) view {
		if s := get[*resources.Subscription](v, v.id()); s != nil {
			if h := v.hold(s); h.shown() {
				v.shopIn(h)
				v.lookLike(h.MarketID)
				return p(v, h)
			}
		}
		return view{goTo: portal.Root}
	}
}

// shopIn gives the customer what a token for the subscription's market has: its plans, and its ways to pay.
func (v *visit) shopIn(h held) { v.who.MarketID = h.MarketID }

// shown is false for a draft, and if all of its items are on plans that the portal does not show.
func (h held) shown() bool {
	return h.Status != resources.Draft && (len(h.terms.Items) == 0 || len(h.items()) > 0)
}

// items returns those that the portal shows.
func (h held) items() []service.Shown {
	return slices.DeleteFunc(slices.Clone(h.terms.Items), func(item service.Shown) bool { return item.Hidden })
}

func (h held) lets(action string) bool {
	return h.Status != resources.Cancelled && h.terms.Model.Lets(action)
}

// running reports whether its next run is going to happen.
func (h held) running() bool { return h.Status == resources.Active && !h.Stopping(h.NextRunAt) }

// nameOf returns "House roast and 2 more".
func (v *visit) nameOf(h held) string {
	items := h.items()
	if len(items) == 0 {
		return v.say("Subscription {number}", h.Number)
	}
	name := cmp.Or(items[0].Name, items[0].SKUCode)
	if len(items) == 1 {
		return name
	}
	return v.Lang.Plural(int64(len(items)-1), "{product} and {count} more", name)
}

// changed leads back to the portal, which then shows the portal_update_message of the subscription's plans below the notice.
func changed(subscriptionID, notice string) outcome {
	return outcome{To: portal.Root + "?changed=" + url.QueryEscape(subscriptionID), Notice: notice}
}

// changing has a form that succeeds end as changed does. The form may be nil.
func (h held) changing(f *form) *form {
	if f == nil {
		return nil
	}
	then := f.then
	f.then = func(record schema.Record) outcome {
		if then == nil {
			return changed(h.ID, f.notice)
		}
		done := then(record)
		if done.Problems != nil || done.To != "" {
			return done
		}
		return changed(h.ID, done.Notice)
	}
	return f
}

// messages returns what its plans have to say after a change, each once.
func (h held) messages() (texts []string) {
	for _, item := range h.items() {
		if item.Message != "" && !slices.Contains(texts, item.Message) {
			texts = append(texts, item.Message)
		}
	}
	return texts
}
