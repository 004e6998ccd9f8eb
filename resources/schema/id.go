package schema

import (
	"crypto/rand"
	"sync/atomic"
	"time"
)

const (
	// letters are in byte order, so that ids sort as their prefixes do.
	letters      = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	prefixLength = 10
	randomLength = 16
)

// IDs makes record ids. The time prefix keeps indexes growing at one end and
// makes id order creation order. The random rest is what keeps an id secret.
type IDs struct{ last atomic.Int64 }

// Next returns an id greater than every earlier one from this source.
func (ids *IDs) Next(now time.Time) string {
	var tick int64
	for {
		last := ids.last.Load()
		if tick = max(now.UnixMicro(), last+1); ids.last.CompareAndSwap(last, tick) {
			break
		}
	}
	var prefix [prefixLength]byte
	for i := prefixLength - 1; i >= 0; i-- {
		prefix[i] = letters[tick%int64(len(letters))]
		tick /= int64(len(letters))
	}
	return string(prefix[:]) + RandomLetters(randomLength)
}

// RandomLetters returns n letters from crypto/rand, each equally likely.
func RandomLetters(n int) string {
	const unbiased = 256 / len(letters) * len(letters)
	out := make([]byte, 0, n)
	var random [32]byte
	for len(out) < n {
		_, _ = rand.Read(random[:]) // It never fails.
		for _, b := range random {
			if int(b) < unbiased && len(out) < n {
				out = append(out, letters[int(b)%len(letters)])
			}
		}
	}
	return string(out)
}
