package schema

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strings"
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
	return spell(uint64(tick), prefixLength) + RandomLetters(randomLength) //nolint:gosec // It is above the last, which starts at zero.
}

// FirstIDAt returns a text that sorts before the ids that Next makes from a time on, and after the earlier ones.
func FirstIDAt(t time.Time) string {
	return spell(uint64(max(t.UnixMicro(), 0)), prefixLength) //nolint:gosec // It is not negative.
}

// DeriveID returns an id that is the same whenever its arguments are. It sorts some steps after another id, and is as secret as its parts.
func DeriveID(after string, steps int64, parts ...string) string {
	var tick uint64
	for _, letter := range after[:min(len(after), prefixLength)] {
		tick = tick*uint64(len(letters)) + uint64(max(strings.IndexRune(letters, letter), 0))
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %q", steps, parts))
	const half = randomLength / 2
	return spell(tick+uint64(max(steps, 0)), prefixLength) + spell(binary.BigEndian.Uint64(sum[:]), half) + spell(binary.BigEndian.Uint64(sum[8:]), half)
}

// spell writes the last digits of a number, with the letters as digits.
func spell(number uint64, digits int) string {
	text := make([]byte, digits)
	for i := digits - 1; i >= 0; i-- {
		text[i] = letters[number%uint64(len(letters))]
		number /= uint64(len(letters))
	}
	return string(text)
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
