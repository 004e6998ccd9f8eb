package subscriptions

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// SaveNote puts a note on a subscription into its history, and keeps that entry in step with it.
func SaveNote(c *change.Change, note *resources.Attachment, edit change.Edit) {
	s := unit.Get[*resources.Subscription](c, note.OwnerID)
	if s != nil && edit.Creates() {
		c.Emit(s, resources.NoteVerb).TellOf(note)
	} else if entry := entryOf(c, note); entry != nil {
		entry.TellOf(note)
	}
}

// DeleteNote takes a note's words out of the history. That there was one stays.
func DeleteNote(c *change.Change, note *resources.Attachment) {
	if entry := entryOf(c, note); entry != nil {
		entry.ForgetNote()
	}
}

// entryOf returns nil if the note is on no subscription, or its event is no longer kept.
func entryOf(c *change.Change, note *resources.Attachment) *resources.Event {
	for _, event := range unit.Where[*resources.Event](c, store.And{store.Eq("resource_id", note.OwnerID), store.Eq("name", resources.NoteEvent)}) {
		if event.NoteID() == note.ID {
			return event
		}
	}
	return nil
}
