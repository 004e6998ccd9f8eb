package checkout

import (
	"rondo/resources"
	"rondo/resources/locale"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// ownLanguage returns the language_code of the customer whose link it is. A guest's cart has none, as anyone can type an email.
func (sub subject) ownLanguage(c *change.Change) string {
	if holder := unit.Get[*resources.Customer](c, sub.record().Holder()); holder != nil {
		return holder.LanguageCode
	}
	return ""
}

// recordLanguage has a language_code say what the terms were read in. It keeps one that is more exact, such as de-AT,
// and one that a storefront has given and the shop does not speak.
func recordLanguage(c *change.Change, code *string, l *locale.Locale) {
	if meant := c.Shop.Languages.Find(*code); *code == "" || meant != nil && meant != l {
		*code = l.Code()
	}
}
