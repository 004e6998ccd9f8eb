package change

import (
	"encoding/json"
	"maps"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
	"rondo/store/bundle"
)

// Notice is an event, and the record that it tells of.
type Notice struct {
	Event   *resources.Event
	Subject schema.Record
}

// Emit records that a verb, such as "place", happened to a subject. The event commits with the change.
func (c *Change) Emit(subject schema.Record, verb string) *resources.Event {
	event := resources.NewEvent(subject, verb, c.Actor)
	c.notices = append(c.notices, Notice{event, subject})
	return event
}

// EmitUpdate records an edit of a subscription, with any changes to one of its parts.
func (c *Change) EmitUpdate(s *resources.Subscription, ofPart resources.Changes) *resources.Event {
	c.Touch(s)
	event := c.Emit(s, "update")
	event.Changes = c.ShownChanges(s, "")
	maps.Copy(event.Changes, ofPart)
	return event
}

// ShownChanges returns what has changed in a record, as far as the API shows it, with a prefix on each name.
func (c *Change) ShownChanges(record schema.Record, prefix string) resources.Changes {
	changes := resources.Changes{}
	for _, f := range c.Changes(record) {
		if f.Shown || f.Relationship != nil {
			changes[prefix+f.Name] = [2]json.RawMessage{f.Encode(c.Before(record, f.Name)), f.Encode(f.Get(record))}
		}
	}
	return changes
}

// TakeEvents returns the events so far, and drops them and the emails from the
// change. It is how a trial learns what it has done, and keeps a long one small.
func (c *Change) TakeEvents() []Notice {
	taken := c.notices
	c.notices, c.emails, c.paid = nil, nil, nil
	return taken
}

// insertEvents stores the events, and a delivery of each for each webhook that wants it.
// The bodies are written now, so that they show the records as this commit leaves them.
func (c *Change) insertEvents() error {
	if len(c.notices) == 0 {
		return nil
	}
	events := make([]*resources.Event, len(c.notices))
	for i, n := range c.notices {
		events[i] = n.Event
	}
	bundle.Number(events, c.Shop.DB.NewID)
	c.Expect(resources.Events, len(events))
	for _, event := range events {
		c.InsertFresh(event)
	}
	c.Seal()
	var sendings []Sending
	for _, hook := range unit.Where[*resources.Webhook](c, nil) {
		for _, n := range c.notices {
			if hook.Wants(n.Event) {
				sendings = append(sendings, Sending{n, hook})
			}
		}
	}
	return c.Deliver(sendings)
}
