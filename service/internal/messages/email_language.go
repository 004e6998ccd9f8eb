package messages

import (
	"slices"
	"strings"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/locale"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// speak picks the email's language, which is the first wish that can be met or else the shop's, and the merchant's words in it.
// A template file in one language keeps the email in the shop's, unless the merchant has words in the other.
func (d *draft) speak(templates *mail.Templates, wordsIn func(*locale.Locale) resources.EmailDraft, wishes ...string) {
	if languages, shops := d.c.Shop.Languages, change.Settings(d.c).LanguageCode; !resources.InEnglish(d.e.Letter) {
		d.Locale = languages.Choose(append(wishes, shops)...)
		if own := wordsIn(d.Locale); own.Subject+own.Text == "" && !templates.Translates(d.e.Letter) {
			d.Locale = languages.Choose(shops)
		}
		d.Foreign = baseOf(d.Locale) != baseOf(languages.Choose(shops))
	}
	own := wordsIn(d.Locale)
	d.Own.Subject, d.Own.Text = own.Subject, own.Text
}

// baseOf returns a language's code without its region.
func baseOf(l *locale.Locale) string {
	base, _, _ := strings.Cut(l.Code(), "-")
	return base
}

func (d *draft) ownLanguage() string {
	if d.customer == nil {
		return ""
	}
	return d.customer.LanguageCode
}

// checkoutLanguage returns the one that the customer bought in, or "". An order is in en unless it is told otherwise, so that counts only from the hosted checkout.
func (d *draft) checkoutLanguage() string {
	s, o := d.s, d.order
	switch {
	case s != nil:
	case o != nil:
		s = unit.Get[*resources.Subscription](d.c, o.SubscriptionID)
	case d.customer != nil:
		newest := store.Query{Kind: resources.Subscriptions, Where: store.Eq("customer_id", d.customer.ID), Sort: newestFirst, Limit: 1}
		for _, found := range d.c.Query(newest) {
			s, _ = found.(*resources.Subscription)
		}
	}
	if s != nil && (s.LanguageCode != "en" || !s.AcceptedAt.IsZero()) {
		return s.LanguageCode
	}
	if s != nil {
		o = unit.Get[*resources.Order](d.c, s.SourceOrderID)
	}
	if o != nil && (o.LanguageCode != "en" || !o.AcceptedAt.IsZero()) {
		return o.LanguageCode
	}
	return ""
}

// ownWords returns the merchant's words for the email in a language: the market's, and the shop's for what that leaves empty.
func (d *draft) ownWords(l *locale.Locale) resources.EmailDraft {
	var own []resources.EmailDraft
	if d.market.ID != "" {
		for _, text := range unit.All[*resources.MarketEmailText](d.c, "name", d.e.Letter) {
			if text.MarketID == d.market.ID {
				own = append(own, text.EmailDraft)
			}
		}
	}
	return wordsAmong(l, own).Over(d.shopsWords(l))
}

func (d *draft) shopsWords(l *locale.Locale) resources.EmailDraft {
	var all []resources.EmailDraft
	for _, text := range unit.All[*resources.EmailText](d.c, "name", d.e.Letter) {
		all = append(all, text.EmailDraft)
	}
	return wordsAmong(l, all)
}

// overShops fills in a sample of a market's words as a real email would.
func (d *draft) overShops(words resources.EmailDraft) resources.EmailDraft {
	if d.market.ID == "" {
		return words
	}
	return words.Over(d.shopsWords(d.c.Shop.Languages.Choose(words.LanguageCode)))
}

// wordsAmong returns the words in a language, or in that language without its region. They are empty if there are none.
func wordsAmong(l *locale.Locale, all []resources.EmailDraft) resources.EmailDraft {
	for _, code := range []string{l.Code(), baseOf(l)} {
		if at := slices.IndexFunc(all, func(words resources.EmailDraft) bool { return words.LanguageCode == code }); at >= 0 {
			return all[at]
		}
	}
	return resources.EmailDraft{}
}
