package web

import (
	"net/http"
	"strings"

	"rondo/resources"
	"rondo/resources/locale"
)

// speak chooses a customer's language: their own if it is known, else their browser's, else the shop's. The dashboard is in English.
func (v *visit) speak(own string) {
	if v.Area != dashboard {
		v.Lang = v.Shop.Languages.Choose(own, v.Header.Get("Accept-Language"), v.Shop.LanguageCode)
	}
}

// ownLanguage is the language_code of the customer who is signed in, or "".
func (v *visit) ownLanguage() string {
	if customer := get[*resources.Customer](v, v.who.CustomerID); customer != nil {
		return customer.LanguageCode
	}
	return ""
}

// declareLanguage tells a browser which language a page is in, and that it had a say in that.
func (v *visit) declareLanguage(header http.Header) {
	header.Set("Content-Language", v.Lang.Code())
	if v.Area != dashboard {
		header.Add("Vary", "Accept-Language")
	}
}

func (v *visit) say(phrase locale.Phrase, values ...any) string { return v.Lang.Say(phrase, values...) }

// gap is the value to say in a sentence where a template puts a link, which each language has in a place of its own.
const gap = "\x00"

// halves is a sentence before its gap and after it.
type halves struct{ Before, After string }

func around(sentence string) halves {
	before, after, _ := strings.Cut(sentence, gap)
	return halves{before, strings.ReplaceAll(after, gap, "")}
}
