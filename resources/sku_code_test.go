package resources

import (
	"strings"
	"testing"
)

func TestACodeIsMadeFromAName(t *testing.T) {
	for name, want := range map[string]string{
		" House roast, 250g ": "HOUSE-ROAST-250G", "Café crème": "CAFÉ-CRÈME", "緑茶": "緑茶", "?!": "PRODUCT",
		strings.Repeat("a", 39) + " b": strings.Repeat("A", 39),
	} {
		if got := CodeOf(name); got != want {
			t.Errorf("%q makes %q, want %q", name, got, want)
		}
	}
}
