package resources

import (
	"cmp"
	"strings"
	"unicode"
)

// CodeOf makes a SKU's code from its name: HOUSE-ROAST-250G from "House roast, 250g".
func CodeOf(name string) string {
	const longest = 40
	words := strings.FieldsFunc(strings.ToUpper(name), func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
	code := []rune(strings.Join(words, "-"))
	return cmp.Or(strings.TrimSuffix(string(code[:min(len(code), longest)]), "-"), "PRODUCT")
}
