package web

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// emailWords are the words that an email's page edits: the shop's, or those of the market that its address names.
type emailWords struct {
	resources.EmailDraft
	// record holds them, and has no id while there are none.
	record   schema.Record
	marketID string
	// usual stand where they are empty.
	usual resources.EmailDraft
}

// emailWordsOver returns the merchant's words in place of the built-in ones.
func (v *visit) emailWordsOver(builtIn resources.EmailDraft) emailWords {
	same := store.And{store.Eq("name", builtIn.Name), store.Eq("language_code", builtIn.LanguageCode)}
	none := resources.EmailDraft{Name: builtIn.Name, LanguageCode: builtIn.LanguageCode}
	shops := append(all[*resources.EmailText](v, same), &resources.EmailText{EmailDraft: none})[0]
	market := get[*resources.Market](v, v.param("market"))
	if market == nil {
		return emailWords{shops.EmailDraft, shops, "", builtIn}
	}
	own := append(all[*resources.MarketEmailText](v, append(same, store.Eq("market_id", market.ID))), &resources.MarketEmailText{EmailDraft: none})[0]
	return emailWords{own.EmailDraft, own, market.ID, shops.Over(builtIn)}
}

// shown returns a copy of the record, with the usual words where it has none.
func (w emailWords) shown() schema.Record {
	if w.marketID == "" {
		return &resources.EmailText{Base: *w.record.Head(), EmailDraft: w.Over(w.usual)}
	}
	return &resources.MarketEmailText{Base: *w.record.Head(), EmailDraft: w.Over(w.usual)}
}

// marketTabs lead to each market's words for an email, in a shop with several.
func (v *visit) marketTabs(current string) []languageTab {
	markets := all[*resources.Market](v, nil)
	if len(markets) < 2 {
		return nil
	}
	tabs := []languageTab{{"All markets", v.with("market", ""), current == ""}}
	for _, m := range markets {
		tabs = append(tabs, languageTab{m.Name, v.with("market", m.ID), current == m.ID})
	}
	return tabs
}
