package resources

import (
	"slices"
	"strings"

	"rondo/resources/locale"
)

// postcodeFirst has the countries whose addresses put the postcode before the town.
var postcodeFirst = strings.Fields("AD AR AT BA BE BG CH CL CY CZ DE DK EE ES FI FR GR HR IS IT LI LT LU MA MC ME MK MX NL NO PL PT RO RS SE SI SK SM TN TR UY")

// LinesIn is Lines for a customer: the town as its country writes it, and the country's name in their language.
func (a *Address) LinesIn(l *locale.Locale) []string {
	written := *a
	written.CountryCode = l.Country(a.CountryCode)
	if slices.Contains(postcodeFirst, a.CountryCode) {
		written.City, written.ZipCode = a.ZipCode+" "+a.City, ""
	}
	return written.Lines()
}
