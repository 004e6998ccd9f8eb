package resources

import (
	"rondo/resources/locale"
	"rondo/resources/pricing"
)

// TermsInWords is TermsIn in English.
func (g *Goods) TermsInWords(frequency, currency string) string {
	return g.TermsIn(locale.English, frequency, currency)
}

// TermsIn says what a subscriber pays for the goods at a frequency, before discounts, shipping and tax:
// "Every 30 days, $15.00, for 5 installments; $25.00 today".
func (g *Goods) TermsIn(l *locale.Locale, frequency, currency string) string {
	return g.termsIn(l, frequency, currency, locale.Phrase("{terms}; {amount} today"))
}

// LaterTermsIn is TermsIn for goods whose first order may not be today.
func (g *Goods) LaterTermsIn(l *locale.Locale, frequency, currency string) string {
	return g.termsIn(l, frequency, currency, locale.Phrase("{terms}; {amount} at first"))
}

func (g *Goods) termsIn(l *locale.Locale, frequency, currency string, withFirst locale.Phrase) string {
	words, first, onTrial := g.regularIn(l, frequency, currency), g.priceOf(g.FirstOrder), g.Trial() != "" && g.FirstOrder
	if onTrial {
		words = l.Say("{terms}, after a trial of {span}", words, l.Span(g.Trial()))
	}
	for later := *g; later.Plan().Next != nil; {
		later.Terms, later.FixedPrice = later.Terms.Next, false
		words = l.Say("{terms}, then {later}", words, later.regularIn(l, later.Terms.Frequency, currency))
	}
	if onTrial || first != g.RegularTotal() {
		words = l.Say(withFirst, words, l.Money(first, currency))
	}
	return locale.Capital(words)
}

func (g *Goods) regularIn(l *locale.Locale, frequency, currency string) string {
	plan, price := g.Plan(), l.Money(g.RegularTotal(), currency)
	switch {
	case plan.Perpetual:
		return l.Say("{price} once, for good", price)
	case plan.Metered:
		price = g.usageIn(l, currency)
	}
	if g.PerUser() > 0 {
		price = l.Say("{price} plus {amount} for each user", price, l.Money(g.PerUser(), currency))
	}
	if plan.Length > 0 {
		return l.Plural(plan.Length, "{every}, {price}, for {count} installments", l.Every(frequency), price)
	}
	return l.Say("{every}, {price}", l.Every(frequency), price)
}

func (g *Goods) usageIn(l *locale.Locale, currency string) string {
	line := g.line(1, false)
	switch unit := l.Money(line.Unit, currency); {
	case line.Scale.Tiered():
		return l.Say("by use ({prices})", tiersIn(l, line.Scale.Tiers, currency))
	case line.Scale.Model == pricing.Flat:
		return l.Say("{price} if you use it", unit)
	case line.Scale.Free > 0:
		return l.Say("{price} for each unit that you use beyond {free}", unit, l.Number(line.Scale.Free))
	default:
		return l.Say("{price} for each unit that you use", unit)
	}
}

// tiersIn takes at least one tier. Only the last has no limit.
func tiersIn(l *locale.Locale, tiers []pricing.Tier, currency string) string {
	price := l.Money(*tiers[0].Unit, currency)
	if len(tiers) == 1 {
		return l.Say("{price} each", price)
	}
	return l.Say("{price} each up to {most}, else {others}", price, l.Number(*tiers[0].UpTo), tiersIn(l, tiers[1:], currency))
}
