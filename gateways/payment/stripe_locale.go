package payment

import (
	"slices"
	"strings"
)

// stripeLocales are the languages of Stripe's page. It refuses a session with any other.
var stripeLocales = strings.Fields(`bg cs da de el en en-GB es es-419 et fi fil fr fr-CA hr hu id it ja ko lt lv ms mt nb nl pl pt pt-BR ro ru sk sl sv th tr vi zh zh-HK zh-TW`)

// stripeLocale returns the one for a language's code, with its region or else without. With nil, Stripe goes by the browser.
func stripeLocale(code string) *string {
	code = strings.ReplaceAll(code, "_", "-")
	base, _, _ := strings.Cut(code, "-")
	for _, wish := range []string{code, base} {
		if i := slices.IndexFunc(stripeLocales, func(known string) bool { return strings.EqualFold(known, wish) }); i >= 0 {
			return new(stripeLocales[i])
		}
	}
	return nil
}
