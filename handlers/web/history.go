package web

import (
	"cmp"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/store"
)

// entry is an event as a sentence: who, what they did, to what, and the rest.
type entry struct {
	At                time.Time
	Who, Did          string
	What, Href, After string
	Details           []string
	Tone              string
	// Whose is the subscriber, where the page is not about one subscription.
	Whose string

	name, email string
	// renews is true of an order that is a renewal.
	renews bool
}

// deeds tell a subscription's events, by verb, or by verb and cause. The subscription goes at the bar, and the cause at the star.
var deeds = map[string]string{
	"create": "created |", "create imported": "imported |", "activate": "activated |", "update": "changed |", "destroy": "deleted |",
	"deactivate": "paused |", "deactivate suspended": "suspended |", "deactivate disputed": "stopped |, as a payment was disputed",
	"deactivate payment_failed": "stopped |, as its payment kept failing", "deactivate unfulfillable": "stopped |, as its order could not be filled",
	"cancel": "cancelled |", "cancel completed": "ended | after its last order", "cancel expired": "ended | on its end date",
	"cancel payment_failed": "cancelled |, as its payment kept failing", "cancel parent_cancelled": "cancelled | with the one above it",
	"cancel source_order_cancelled": "cancelled | with its source order",
	"renewal":                       "gave notice that | renews *", "skip": "skipped an order of |: *", "undo_skip": "brought back an order of |: *", "run_now": "ran | early",
	"last_run_succeeded": "renewed |", "last_run_failed": "could not renew |: *", "abort": "recorded a missed order of |",
	"offer": "was made an offer to keep |: *", "accept_offer": "took the offer to keep |: *",
	resources.NoteVerb: "wrote a note on |",
	"hook_fail":        "got no usable answer from the hook for |: *",
}

var timePattern = regexp.MustCompile(`at (\d{4}-\d\d-\d\dT[\d:.]+Z)`)

// history returns a page of events of subscriptions, the latest first.
func (v *visit) history(param string, where store.Cond) ([]entry, pager) {
	events, pages := newest[*resources.Event](v, param, where)
	return v.entriesOf(events), pages
}

// entriesOf tells a renewal once, by its order if that is among the events.
func (v *visit) entriesOf(events []*resources.Event) (entries []entry) {
	subscriptions := byID[*resources.Subscription](v, pluck(events, func(e *resources.Event) string { return e.ResourceID })...)
	actors, ofOrders := v.actorsOf(events), v.orderEntries(events)
	for _, e := range events {
		renewsToo := func(other *resources.Event) bool {
			return ofOrders[other.ID].renews && other.CreatedAt.Equal(e.CreatedAt)
		}
		if e.Name == "order_subscriptions.last_run_succeeded" && slices.ContainsFunc(events, renewsToo) {
			continue
		}
		told, ofAnOrder := ofOrders[e.ID]
		if !ofAnOrder {
			told = v.subscriptionEntry(e, cmp.Or(subscriptions[e.ResourceID], &resources.Subscription{}))
		}
		told.At, told.Who = e.CreatedAt.In(v.zone), actors[e.Actor]
		entries = append(entries, told)
	}
	return entries
}

// subscriptionEntry takes a blank subscription for one that is gone.
func (v *visit) subscriptionEntry(e *resources.Event, s *resources.Subscription) entry {
	_, verb, _ := strings.Cut(e.Name, ".")
	subject, cause, _ := strings.Cut(e.Message, ": ")
	did, after, _ := strings.Cut(cmp.Or(deeds[verb+" "+cause], deeds[verb], verb+" |"), " |")
	told := entry{Did: did, What: "the subscription", After: strings.Replace(after, "*", v.withDays(cause), 1), name: s.CustomerName, email: s.CustomerEmail}
	if words := strings.Fields(subject); v.id() == "" && len(words) > 1 {
		told.What, told.Whose = "subscription "+words[1], cmp.Or(s.CustomerName, s.CustomerEmail)
		if s.ID != "" {
			told.Href = "/admin/subscriptions/" + s.ID
		}
	}
	switch verb {
	case "update":
		told.Details = v.changesOf(e.Changes, s.CurrencyCode)
	case resources.NoteVerb:
		told.Details = linesOf(cmp.Or(cause, "It has been deleted."))
	case "cancel":
		if cause == string(resources.Requested) && s.CancellationReason != "" {
			told.Details = []string{"Reason: " + s.CancellationReason}
		}
	case "last_run_failed", "abort", "hook_fail":
		told.Tone = "bad"
	case "last_run_succeeded":
		told.Tone = "good"
	}
	return told
}

func (v *visit) withDays(text string) string {
	return timePattern.ReplaceAllStringFunc(strings.TrimSuffix(text, "."), func(match string) string {
		t, _ := schema.ParseTime(match[len("at "):]) // The service has written it.
		return "on " + v.day(t)
	})
}

// derived are the fields that only follow from others.
var derived = []string{"subtotal_amount_cents", "total_amount_cents", "customer_name"}

func (v *visit) changesOf(changes resources.Changes, currency string) (lines []string) {
	for _, key := range slices.Sorted(maps.Keys(changes)) {
		owner, name := "", key
		if dot := strings.LastIndex(key, "."); dot >= 0 {
			owner, name = strings.TrimPrefix(key[:dot], "items."), key[dot+1:]
		}
		label, before, after := labelOf(name), v.valueOf(name, changes[key][0], currency), v.valueOf(name, changes[key][1], currency)
		if owner != "" && key != "address."+name {
			label += " of " + owner
		}
		switch {
		case slices.Contains(derived, name):
		case name == "quantity" && before == "":
			lines = append(lines, "Added "+after+" × "+owner+".")
		case name == "quantity" && after == "":
			lines = append(lines, "Removed "+owner+".")
		case name == "subscription_discount_ids":
			lines = append(lines, "Its discounts were changed.")
		case after == "":
			lines = append(lines, label+" was cleared.")
		case strings.HasSuffix(name, "_id") || strings.HasSuffix(name, "_ids") || name == "metadata":
			lines = append(lines, label+" was changed.")
		case before == "":
			lines = append(lines, label+" was set to "+after+".")
		default:
			lines = append(lines, label+" went from "+before+" to "+after+".")
		}
	}
	return lines
}

func (v *visit) valueOf(name string, raw json.RawMessage, currency string) string {
	var text string
	if json.Unmarshal(raw, &text) != nil {
		text = cmp.Or(map[string]string{"true": "yes", "false": "no"}[string(raw)], string(raw))
	}
	if amount, err := strconv.ParseInt(text, 10, 64); err == nil && strings.HasSuffix(name, "_cents") {
		return money.Format(amount, currency)
	}
	if t, err := schema.ParseTime(text); err == nil && strings.HasSuffix(name, "_at") {
		return v.moment(t)
	}
	return text
}
