package resources

import (
	"encoding/json"

	"rondo/resources/schema"
)

// Event is something that happened. It commits together with the change that it tells of.
type Event struct {
	schema.Base
	Name         string `attr:"name"`
	ResourceType string `attr:"resource_type"`
	ResourceID   string `attr:"resource_id"`
	// Actor is "system", "application:<id>", "staff:<id>" or "customer:<id>".
	Actor   string  `attr:"actor"`
	Message string  `attr:"message"`
	Changes Changes `attr:"changes"`

	AskTrigger bool `input:"_trigger" write:"admin"`
}

// Changes gives each field that changed its value before and after.
type Changes map[string][2]json.RawMessage

// Events declares Event.
var Events = schema.Declare[*Event](schema.Kind{
	Type:    "events",
	About:   "Something that happened. _trigger sends it to its webhooks again.",
	Ops:     schema.Browse | schema.Update,
	Related: []*schema.Relationship{schema.HasMany("last_event_callbacks", "event_callbacks", "event_id").Latest(50)},
	Indexes: []schema.Index{schema.By("resource_id")},
})

// Kind implements schema.Record.
func (*Event) Kind() *schema.Kind { return Events }

// NewEvent returns the event of a verb, such as "place", happening to a subject.
func NewEvent(subject schema.Record, verb, actor string) *Event {
	kind := subject.Kind()
	words := topics[kind.Type]
	noun := words.noun
	if number := kind.Field("number"); number != nil {
		noun += " " + number.Text(subject)
	}
	return &Event{
		Name: kind.Type + "." + verb, ResourceType: kind.Type, ResourceID: subject.Head().ID,
		Actor: actor, Message: noun + " " + words.verbs[verb],
	}
}

// Because adds the cause to the event's message.
func (e *Event) Because(cause string) { e.Message += ": " + cause }
