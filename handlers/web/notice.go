package web

import "strings"

// copyMark sets apart the end of a notice that is shown as a text to copy. No field takes it.
const copyMark = "\x00"

func withCopy(notice, text string) string { return notice + copyMark + text }

// NoticeParts returns the notice, and then any text to copy.
func (v *visit) NoticeParts() []string { return strings.SplitN(v.Notice, copyMark, 2) }
