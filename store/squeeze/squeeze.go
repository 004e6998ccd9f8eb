// Package squeeze compresses the JSON:API documents that a store keeps, such as a webhook's body.
// Any text comes back byte for byte. An order's document comes to about a sixteenth of its size.
package squeeze

import (
	"bytes"
	_ "embed" // For the dictionary.
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/s2"
)

// Each of these has a blank document of each common type. Stored data refers into them, so they must
// never change. A better one gets the next number, and the others stay for reading.
var (
	//go:embed dictionary_1.txt
	firstBlanks []byte
	//go:embed dictionary_2.txt
	blanks []byte
)

// dictionaries go by their number.
var dictionaries = map[byte]func() *s2.Dict{1: dictionaryOf(firstBlanks), 2: dictionaryOf(blanks)}

func dictionaryOf(blanks []byte) func() *s2.Dict {
	return sync.OnceValue(func() *s2.Dict { return s2.MakeDict(blanks, nil) })
}

const (
	dictionaryNumber = 2
	// mark stands for the URL of the document's own record, which most of its links start with.
	mark = "`"
)

// Text returns the dictionary's number, and an S2 block. That holds the URL that the mark stands for, if any, then a mark, and then the text.
func Text(text string) []byte {
	scratch := borrow()
	defer scratch.giveBack()
	url := ownURL(text)
	plain := append(slices.Grow(scratch.bytes, len(text)+len(mark)), url...)
	if url == "" {
		plain = append(append(plain, mark...), text...)
	} else {
		for part := range strings.SplitSeq(text, url) {
			plain = append(append(plain, mark...), part...)
		}
	}
	scratch.bytes = slices.Grow(plain, s2.MaxEncodedLen(len(plain)))
	block := dictionaries[dictionaryNumber]().Encode(scratch.bytes[len(plain):cap(scratch.bytes)], plain)
	return append(append(make([]byte, 0, 1+len(block)), dictionaryNumber), block...)
}

// ownURL returns "" if the text has none, or has a use of its own for the mark.
func ownURL(text string) string {
	if strings.Contains(text, mark) {
		return ""
	}
	_, rest, _ := strings.Cut(text, `{"self":"`)
	url, _, _ := strings.Cut(rest, `"`)
	return url
}

// Restore returns the text that some bytes were made from.
func Restore(squeezed []byte) (string, error) {
	if len(squeezed) == 0 || dictionaries[squeezed[0]] == nil {
		return "", errors.New("it is compressed in an unknown way")
	}
	scratch := borrow()
	defer scratch.giveBack()
	plain, err := dictionaries[squeezed[0]]().Decode(scratch.bytes[:cap(scratch.bytes)], squeezed[1:])
	scratch.bytes = plain
	url, rest, _ := bytes.Cut(plain, []byte(mark))
	if err != nil || len(url) == 0 {
		return string(rest), err
	}
	var text strings.Builder
	text.Grow(len(rest) + bytes.Count(rest, []byte(mark))*len(url))
	var between []byte
	for part := range bytes.SplitSeq(rest, []byte(mark)) {
		text.Write(between)
		text.Write(part)
		between = url
	}
	return text.String(), nil
}

// buffer is room for a text on its way in or out.
type buffer struct{ bytes []byte }

var buffers = sync.Pool{New: func() any { return &buffer{} }}

func borrow() *buffer {
	b, _ := buffers.Get().(*buffer)
	b.bytes = b.bytes[:0]
	return b
}

func (b *buffer) giveBack() {
	const worthKeeping = 64 << 10
	if cap(b.bytes) <= worthKeeping {
		buffers.Put(b)
	}
}
