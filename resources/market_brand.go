package resources

import (
	"cmp"
	"net/mail"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// Brand is how a market looks to its customers, and whom it writes as and to. Whatever is empty is the shop's.
type Brand struct {
	ShopName       string   `attr:"shop_name" write:"admin" rule:"max=100"`
	LogoURL        string   `attr:"logo_url" write:"admin" rule:"url"`
	Color          string   `attr:"color" write:"admin"`
	EmailSender    string   `attr:"email_sender" write:"admin" read:"staff"`
	MerchantEmails []string `attr:"merchant_emails" write:"admin" read:"staff"`
}

func (b Brand) check() (problems problem.List) {
	if b.Color != "" {
		problems.Add(checkColor(b.Color))
	}
	if b.EmailSender != "" {
		problems.Add(checkSender("email_sender", b.EmailSender))
	}
	problems.Add(checkRecipients("merchant_emails", b.MerchantEmails))
	return problems
}

func checkColor(color string) *problem.Problem {
	if !colorPattern.MatchString(color) {
		return problem.Invalid("color", "must be six hexadecimal digits after a #, such as #1f6f5c")
	}
	return nil
}

func checkSender(field, sender string) *problem.Problem {
	if _, err := mail.ParseAddress(sender); err != nil {
		return problem.Invalid(field, `%q must look like orders@example.com or "The Shop <orders@example.com>"`, problem.Clip(sender))
	}
	return nil
}

// In returns the settings as they are in a market, which may be nil. They are only to be read.
func (s *Settings) In(m *Market) *Settings {
	if m == nil {
		return s
	}
	own := *s
	own.Name, own.LogoURL, own.Color = cmp.Or(m.ShopName, s.Name), cmp.Or(m.LogoURL, s.LogoURL), cmp.Or(m.Color, s.Color)
	if len(m.MerchantEmails) > 0 {
		own.MerchantEmails = m.MerchantEmails
	}
	return &own
}

// MarketEmailText is a market's own words for an email.
type MarketEmailText struct {
	schema.Base
	EmailDraft
	MarketID string `rel:"market>markets" write:"admin,once" rule:"required" gone:"delete"`
}

// MarketEmailTexts declares MarketEmailText.
var MarketEmailTexts = schema.Declare[*MarketEmailText](schema.Kind{
	Type:    "market_email_texts",
	About:   "A market's own subject and text for one email in one language. What it leaves empty is the shop's.",
	Ops:     schema.All,
	Indexes: []schema.Index{schema.Unique("name", "language_code", "market_id")},
})

// Kind implements schema.Record.
func (*MarketEmailText) Kind() *schema.Kind { return MarketEmailTexts }
