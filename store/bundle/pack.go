package bundle

import (
	"context"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/store"
)

// maxText is the bytes of a row's followers. Reading one event reads them all.
const maxText = 600

// maxEvents is how many letters there are.
const maxEvents = 26

// event is what a follower has of its own.
type event struct{ name, resourceType, resourceID, message string }

// followers are those of one row, as it is filled.
type followers struct {
	subjects, names, messages []string
	places                    []byte
	bytes                     int
}

func after(leader event) *followers {
	const usual = 8
	f := &followers{subjects: make([]string, 1, len(Subjects)), names: make([]string, 0, usual), messages: make([]string, 0, usual)}
	f.subjects[0] = leader.resourceID
	return f
}

// take adds an event, if it fits and can be read back exactly.
func (f *followers) take(e event) bool {
	place, bytes := slices.Index(f.subjects, e.resourceID), f.bytes+len(e.name)+len(e.message)
	typ, _, dotted := strings.Cut(e.name, ".")
	fits := bytes <= maxText && len(f.places)+1 < maxEvents && (place >= 0 || len(f.subjects) < len(Subjects))
	if !fits || !dotted || typ == "" || typ != e.resourceType || e.resourceID == "" || !isPlain(e.name) || !isPlain(e.message) {
		return false
	}
	if place < 0 {
		place = len(f.subjects)
		f.subjects = append(f.subjects, e.resourceID)
	}
	f.names, f.messages = append(f.names, e.name), append(f.messages, e.message)
	f.places, f.bytes = append(f.places, byte('0'+place)), bytes
	return true
}

// isPlain reports whether a text needs no escape, in a list of a row or in JSON.
func isPlain(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' || r == '|' })
}

// Number gives the new events of a commit their ids, in order, so that those which can share a row will.
func Number(events []*resources.Event, newID func() string) {
	var leader *resources.Event
	var open *followers
	for _, e := range events {
		own := event{e.Name, e.ResourceType, e.ResourceID, e.Message}
		if leader == nil || leader.Changes != nil || e.Changes != nil || e.Actor != leader.Actor || !open.take(own) {
			leader, open = e, after(own)
			leader.ID = newID()
		}
		e.ID = idAt(leader.ID, len(open.places))
	}
}

// Pack returns the writes of rows that do what some writes of records ask. It reads from s only if they change or delete an event.
func Pack(ctx context.Context, s store.Store, writes []store.Write) ([]store.Write, error) {
	writes, err := split(ctx, s, writes)
	packed := make([]store.Write, 0, len(writes))
	for len(writes) > 0 {
		w, taken := writes[0], 1
		if isNewEvent(w) {
			w, taken = lead(writes)
		}
		packed, writes = append(packed, w), writes[taken:]
	}
	return packed, err
}

func isNewEvent(w store.Write) bool {
	return Has(w.Kind) && w.Action == store.Insert && slices.Equal(w.Fields, w.Kind.Fields)
}

// The places of some fields among an event's values.
var versionAt, nameAt, typeAt, subjectAt, messageAt = at("version"), at("name"), at("resource_type"), at("resource_id"), at("message")

func at(field string) int {
	return slices.Index(resources.Events.Fields, resources.Events.Field(field))
}

// lead returns the row of the first write with those that can follow it, and how many it holds.
func lead(writes []store.Write) (store.Write, int) {
	leader := writes[0]
	if leader.ID != idAt(leader.ID, 0) || leader.Values[versionAt] != int64(1) {
		return leader, 1
	}
	f := after(eventOf(leader))
	for _, w := range writes[1:] {
		if !isNewEvent(w) || w.ID != idAt(leader.ID, len(f.places)+1) || !alike(leader, w) || !f.take(eventOf(w)) {
			break
		}
	}
	if f.places == nil {
		return leader, 1
	}
	values := append(make([]any, 0, len(Rows.Fields)), leader.Values...)
	values[versionAt] = int64(0)
	values = append(values, strings.Join(f.names, Separator), strings.Join(f.messages, Separator), string(f.places))
	for _, subject := range f.subjects[1:] {
		values = append(values, subject)
	}
	return store.Write{Action: store.Insert, Kind: Rows, ID: leader.ID, Fields: Rows.Fields, Values: values[:len(Rows.Fields)]}, len(f.places) + 1
}

func eventOf(w store.Write) event {
	text := func(place int) string {
		value, _ := w.Values[place].(string)
		return value
	}
	return event{text(nameAt), text(typeAt), text(subjectAt), text(messageAt)}
}

// alike reports whether two events have the same version, and all that a row shares.
func alike(a, b store.Write) bool {
	for i, f := range a.Fields {
		if a.Values[i] != b.Values[i] && (i == versionAt || !slices.Contains(Own, f.Name)) {
			return false
		}
	}
	return true
}
