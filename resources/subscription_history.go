package resources

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"rondo/resources/schema"
)

const ofSubscriptions = "order_subscriptions."

// toldToCustomers has the verbs of the events that a customer is shown, and whether each comes with its cause.
// Any other cause can hold what a bank or a hook has said.
var toldToCustomers = map[string]bool{
	"create": false, "activate": false, "update": false, "run_now": false, "last_run_succeeded": false, "last_run_failed": false,
	"deactivate": true, "cancel": true, "skip": true, "undo_skip": true, "renewal": true, "accept_offer": true,
}

// CustomersEvents returns the names of the events of a subscription that its customer is shown.
func CustomersEvents() (names []string) {
	for _, verb := range slices.Sorted(maps.Keys(toldToCustomers)) {
		names = append(names, ofSubscriptions+verb)
	}
	return names
}

// ForCustomer returns one of the CustomersEvents without what is for staff: who of them it was, and the fields that only they may read.
func (e *Event) ForCustomer() *Event {
	told := &Event{Base: schema.Base{ID: e.ID, CreatedAt: e.CreatedAt}, Name: e.Name, Message: e.Message, Changes: maps.Clone(e.Changes)}
	told.Actor, _, _ = strings.Cut(e.Actor, ":")
	if !toldToCustomers[strings.TrimPrefix(e.Name, ofSubscriptions)] {
		told.Message, _, _ = strings.Cut(e.Message, ": ")
	}
	maps.DeleteFunc(told.Changes, func(key string, _ [2]json.RawMessage) bool {
		name := key[strings.LastIndex(key, ".")+1:]
		return slices.ContainsFunc([]*schema.Kind{Subscriptions, SubscriptionItems, Addresses}, func(kind *schema.Kind) bool {
			f := kind.Field(name)
			return f != nil && !f.Readers.Has(schema.Customer)
		})
	})
	return told
}

// Pause is a time in which a subscription was inactive. Until is zero while it lasts.
type Pause struct {
	From, Until time.Time
	Reason      Reason
}

// PauseEvents are the names of the events that begin or end a Pause.
var PauseEvents = []string{ofSubscriptions + "deactivate", ofSubscriptions + "activate", ofSubscriptions + "cancel"}

// Pauses reads a subscription's PauseEvents, oldest first. The present pause is there without its event too, as after an import.
func (s *Subscription) Pauses(events []*Event) (pauses []Pause) {
	open := false
	for _, e := range events {
		if open {
			pauses[len(pauses)-1].Until = e.CreatedAt
		}
		open = e.Name == ofSubscriptions+"deactivate"
		if open {
			_, cause, _ := strings.Cut(e.Message, ": ")
			pauses = append(pauses, Pause{From: e.CreatedAt, Reason: Reason(cause)})
		}
	}
	if s.Status == Inactive && !open {
		pauses = append(pauses, Pause{From: cmp.Or(s.PausedAt, s.CreatedAt), Reason: s.StatusReason})
	}
	return pauses
}
