package resources

import (
	"slices"
	"testing"
)

func TestWhichSettingsAShopCanHave(t *testing.T) {
	books := []string{"books@example.com"}
	for _, c := range []struct {
		story  string
		change func(*Settings)
		want   string
	}{
		{"ten merchant addresses", func(s *Settings) { s.MerchantEmails = slices.Repeat(books, 10) }, ""},
		{"eleven", func(s *Settings) { s.MerchantEmails = slices.Repeat(books, 11) }, "merchant_emails - takes at most 10 addresses"},
		{"a colour in three digits", func(s *Settings) { s.Color = "#fff" }, "color - must be six hexadecimal digits"},
		{"no sign-in emails", func(s *Settings) { s.DisabledEmails = []string{"sign_in"} }, ""},
		{"switching off a made-up email", func(s *Settings) { s.DisabledEmails = []string{"newsletter"} }, "disabled_emails - takes subscription_started"},
		{"copies of receipts", func(s *Settings) { s.EmailCopies = map[string][]string{"renewed": books} }, ""},
		{"copies of sign-in links", func(s *Settings) { s.EmailCopies = map[string][]string{"sign_in": books} }, "email_copies - takes subscription_started"},
		{"a copy to no address", func(s *Settings) { s.EmailCopies = map[string][]string{"renewed": {"books"}} }, `email_copies - "books" is not an email address`},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := &Settings{Color: "#1f6f5c"}
			c.change(s)
			wantRefusal(t, s.Validate(), c.want)
		})
	}
}

func TestWhoGetsAnEmailAndWhoItsSignInLink(t *testing.T) {
	type recipient struct{ To, SignsIn string }
	for _, c := range []struct {
		story    string
		settings Settings
		letter   string
		want     []recipient
	}{
		{"the customer", Settings{}, "renewed", []recipient{{"ada@example.com", "ada"}}},
		{"nobody if it is switched off", Settings{DisabledEmails: []string{"renewed"}}, "renewed", nil},
		{"a copy has no link, and nobody gets two", Settings{EmailCopies: map[string][]string{"renewed": {"books@example.com", "ada@example.com"}}},
			"renewed", []recipient{{"ada@example.com", "ada"}, {"books@example.com", ""}}},
		{"a failed run goes to the merchants", Settings{MerchantEmails: []string{"owner@example.com", "stock@example.com"}},
			"run_failed", []recipient{{"owner@example.com", ""}, {"stock@example.com", ""}}},
		{"or without an address, and so to the sender", Settings{}, "run_failed", []recipient{{"", ""}}},
	} {
		t.Run(c.story, func(t *testing.T) {
			var got []recipient
			for _, e := range c.settings.Address(Email{Letter: c.letter, To: "ada@example.com", CustomerID: "ada"}) {
				wantEqual(t, "status", e.Status, "pending")
				got = append(got, recipient{e.To, e.CustomerID})
			}
			wantEqual(t, "recipients", got, c.want)
		})
	}
}
