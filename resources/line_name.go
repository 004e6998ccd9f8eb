package resources

import (
	"cmp"
	"strings"

	"rondo/resources/locale"
)

// The names of a prorated line, which is stored in English.
var (
	RestOfPeriod   = locale.Phrase("{product}, for the rest of the period")
	LessLastPeriod = locale.Phrase("{product}, less what was left of the last period")
)

// NameIn returns what to call the goods in a language. Only the words that Rondo has added to a product's name are translated.
func (g *Goods) NameIn(l *locale.Locale) string {
	for _, phrase := range []locale.Phrase{RestOfPeriod, LessLastPeriod, forUsers} {
		if product, found := strings.CutSuffix(g.Name, locale.English.Say(phrase, "")); found {
			return l.Say(phrase, product)
		}
	}
	return cmp.Or(g.Name, g.SKUCode)
}
