package service

import (
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
)

// checkShopLanguage holds a new language_code to those that the shop speaks. One whose file has since been taken away stays, and reads as English.
func checkShopLanguage(c *change.Change, settings *resources.Settings) error {
	if !c.Changed(settings, "language_code") || c.Shop.Languages.Speaks(settings.LanguageCode) {
		return nil
	}
	var codes []string
	for _, l := range c.Shop.Languages.All() {
		codes = append(codes, l.Code())
	}
	return problem.Invalid("language_code", "must be one of %s, not %q; --languages adds another", strings.Join(codes, ", "), settings.LanguageCode)
}
