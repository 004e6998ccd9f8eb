package payment

import "testing"

func TestStripeIsGivenOnlyALanguageThatItHas(t *testing.T) {
	for code, want := range map[string]string{"de": "de", "de-AT": "de", "pt_br": "pt-BR", "uk": "none", "": "none", "auto": "none"} {
		got := "none"
		if known := stripeLocale(code); known != nil {
			got = *known
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", code, got, want)
		}
	}
}
