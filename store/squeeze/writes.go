package squeeze

import (
	"slices"

	"rondo/store"
)

// Writes puts bytes in place of the text of each field that is declared squeezed. It leaves the caller's values as they are.
func Writes(writes []store.Write) {
	// The deliveries of one commit often have the same body.
	done := map[string][]byte{}
	for i, w := range writes {
		at := -1
		if w.Kind.Squeezed != nil {
			at = slices.Index(w.Fields, w.Kind.Squeezed)
		}
		if at < 0 || w.Values[at] == nil {
			continue
		}
		text, _ := w.Values[at].(string)
		squeezed, known := done[text]
		if !known {
			squeezed = Text(text)
			done[text] = squeezed
		}
		writes[i].Values = slices.Clone(w.Values)
		writes[i].Values[at] = squeezed
	}
}
