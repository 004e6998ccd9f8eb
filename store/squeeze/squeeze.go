// Package squeeze compresses the JSON:API documents that a store keeps, such as a webhook's body.
// Any text comes back byte for byte. An order's document comes to about a twentieth of its size.
package squeeze

import (
	_ "embed" // For the dictionary.
	"strings"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// dictionary has a blank document of each common type. Stored data refers into it, so it must never
// change. A better one gets the next id, and this one stays for reading.
//
//go:embed dictionary_1.txt
var dictionary []byte

const (
	dictionaryID = 1
	// mark stands for the URL of the document's own record, which most of its links start with.
	mark = "`"
	// atOnce is how many texts are worked on together. Each takes memory for its tables.
	atOnce = 2
)

var encoder = sync.OnceValues(func() (*zstd.Encoder, error) {
	return zstd.NewWriter(nil, zstd.WithEncoderDictRaw(dictionaryID, dictionary), zstd.WithEncoderLevel(zstd.SpeedFastest),
		zstd.WithWindowSize(128<<10), zstd.WithLowerEncoderMem(true), zstd.WithEncoderConcurrency(atOnce))
})

var decoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderDictRaw(dictionaryID, dictionary), zstd.WithDecoderLowmem(true), zstd.WithDecoderConcurrency(atOnce))
})

// Text returns a Zstandard frame. It holds the URL that the mark stands for, if any, then a mark, and then the text.
func Text(text string) []byte {
	url := ownURL(text)
	plain := append(append(make([]byte, 0, len(text)+len(mark)), url...), mark...)
	if url == "" {
		plain = append(plain, text...)
	} else {
		for part := range strings.SplitSeq(text, url) {
			plain = append(append(plain, part...), mark...)
		}
		plain = plain[:len(plain)-len(mark)]
	}
	e, _ := encoder() // Its options are valid.
	return e.EncodeAll(plain, make([]byte, 0, 512))
}

// ownURL returns "" if the text has none, or has a use of its own for the mark.
func ownURL(text string) string {
	_, rest, _ := strings.Cut(text, `"links":{"self":"`)
	url, _, _ := strings.Cut(rest, `"`)
	if strings.Contains(text, mark) {
		return ""
	}
	return url
}

// Restore returns the text that some bytes were made from.
func Restore(squeezed []byte) (string, error) {
	d, _ := decoder() // Its options are valid.
	plain, err := d.DecodeAll(squeezed, nil)
	url, text, _ := strings.Cut(string(plain), mark)
	if url != "" {
		text = strings.ReplaceAll(text, mark, url)
	}
	return text, err
}
