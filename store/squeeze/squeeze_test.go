package squeeze

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAnyTextComesBack(t *testing.T) {
	_ = flag.Set("rapid.seed", "1")
	parts := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{
		`"links":{"self":"`, `https://shop.test/api/orders/A"`, "https://shop.test/api/orders/A", `"`, mark, "\x00\xff", string(blanks[:3000]), strings.Repeat("ab", 50_000),
	}))
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(parts, 0, 8).Draw(t, "parts"), "")
		if got, err := Restore(Text(text)); got != text || err != nil {
			t.Fatalf("got %.200q (%v), want %.200q", got, err, text)
		}
	})
}

func TestADocumentLikeTheDictionarysIsSmall(t *testing.T) {
	documents := strings.Fields(string(blanks))
	order := strings.ReplaceAll(documents[len(documents)-1], mark, "https://shop.test/api/orders/AhhCteHBQbEmZNsyIDpBBrMKpB")
	if squeezed := Text(order); len(order) < 5000 || len(squeezed) > 200 {
		t.Errorf("%d bytes come to %d", len(order), len(squeezed))
	}
}

// Stored bodies refer into a dictionary, byte by byte.
func TestTheDictionariesNeverChange(t *testing.T) {
	for want, dictionary := range map[string][]byte{
		"dcf8ec98ddf117e771824f1287d86e9f584cec4bb0ac6ebd4804e1d5a2030bd1": firstBlanks,
		"d956fe131fa43e759e2c5e0c6f51fbac7942d8e0759edf35db0211914b76abac": blanks,
	} {
		if sum := fmt.Sprintf("%x", sha256.Sum256(dictionary)); sum != want {
			t.Errorf("the SHA-256 is %s, want %s", sum, want)
		}
	}
}

func TestWhatTheFirstDictionaryCompressedComesBack(t *testing.T) {
	text := strings.Fields(string(firstBlanks))[1][:400]
	stored := append([]byte{1}, dictionaries[1]().Encode(nil, []byte(mark+text))...)
	if got, err := Restore(stored); got != text || err != nil || len(stored) > 100 {
		t.Errorf("%d bytes gave %q (%v)", len(stored), got, err)
	}
}

func TestDamagedBytesAreRefused(t *testing.T) {
	whole := Text(strings.Repeat("some text ", 20))
	for _, damaged := range [][]byte{nil, {2}, {3, 0}, whole[:len(whole)-2]} {
		if text, err := Restore(damaged); err == nil {
			t.Errorf("%x gave %q", damaged, text)
		}
	}
}
