package resources

import (
	"encoding/json"
	"strconv"
	"strings"
)

// A note on a subscription is an event in its history, and the only one whose words can change.
const (
	NoteVerb  = "note"
	NoteEvent = ofSubscriptions + NoteVerb
	noteKey   = "attachment_id"
)

// TellOf gives the event a note's words as they are now, a line for each part.
func (e *Event) TellOf(note *Attachment) {
	e.ForgetNote()
	e.Because(joined("\n", note.Name, note.Description, note.URL))
	e.Changes = Changes{noteKey: {json.RawMessage("null"), json.RawMessage(strconv.Quote(note.ID))}}
}

// ForgetNote takes those words out again.
func (e *Event) ForgetNote() { e.Message, _, _ = strings.Cut(e.Message, ": ") }

// NoteID returns that of the attachment which the event tells of, or "".
func (e *Event) NoteID() string { return strings.Trim(string(e.Changes[noteKey][1]), `"`) }
