package checkout

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources/locale"
	"rondo/service/auth"
)

// Agreement stands for the terms as they are shown in a language, so that a page which is out of date agrees to nothing.
// It covers the English too, which no merchant's file can have left a figure out of.
func (p Page) Agreement(l *locale.Locale) string {
	return l.Code() + "." + auth.Digest(p.terms(l), p.terms(locale.English))[:32]
}

// shownIn returns the language that an agreement names. Whichever the customer would be shown by now, that is the one they have read.
func shownIn(languages *locale.Set, agreement string) *locale.Locale {
	code, _, _ := strings.Cut(agreement, ".")
	return languages.Choose(code)
}

// Currency returns that of the checkout.
func (p Page) Currency() string {
	if p.Order != nil {
		return p.Order.CurrencyCode
	}
	return p.Subscription.CurrencyCode
}

// TermsOf says what a line costs and when, or returns "" if it is bought only once.
func (p Page) TermsOf(line Line, l *locale.Locale) string {
	switch {
	case line.frequency == "":
		return ""
	case p.Subscription != nil:
		return line.LaterTermsIn(l, line.frequency, p.Currency())
	}
	return line.TermsIn(l, line.frequency, p.Currency())
}

// Charges is what a customer will pay, in sentences.
type Charges struct {
	Today              string
	Recurring, Caveats []string
}

// ChargesIn returns them in a language.
func (p Page) ChargesIn(l *locale.Locale) Charges {
	said := Charges{Today: l.Say("{amount} today.", l.Money(p.Today, p.Currency()))}
	for _, series := range p.Recurring {
		said.Recurring = append(said.Recurring, series.In(l))
	}
	for _, caveat := range p.Caveats {
		said.Caveats = append(said.Caveats, l.Say(caveat))
	}
	return said
}

// terms returns what a customer agrees to, a sentence to a line.
func (p Page) terms(l *locale.Locale) string {
	var lines []string
	for _, line := range p.Lines {
		cost := cmp.Or(p.TermsOf(line, l), l.Money(line.Total, p.Currency()))
		lines = append(lines, l.Say("{quantity} × {name}: {cost}.", l.Number(line.Quantity), cmp.Or(line.Name, line.SKUCode), cost))
	}
	said := p.ChargesIn(l)
	lines = slices.Concat(lines, []string{said.Today}, said.Recurring, said.Caveats)
	if p.TermsURL != "" {
		lines = append(lines, l.Say("Terms of sale: {url}", p.TermsURL))
	}
	return strings.Join(lines, "\n")
}
