// Package nocopy turns bytes into text and back without copying them. It is for webhooks' bodies,
// whose copies would be a sixth of all the memory that a renewal asks for.
package nocopy

import "unsafe"

// Text takes over bytes that nothing will change again.
func Text(bytes []byte) string { return unsafe.String(unsafe.SliceData(bytes), len(bytes)) }

// Bytes lends a text to something that only reads it.
func Bytes(text string) []byte { return unsafe.Slice(unsafe.StringData(text), len(text)) }
