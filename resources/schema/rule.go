package schema

import (
	"fmt"
	"math"
	"net/mail"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/language"

	"rondo/resources/money"
	"rondo/resources/place"
	"rondo/resources/problem"
)

const defaultTextLength = 255

// Rules are the checks that a field's rule tag asks for.
type Rules struct {
	Required bool
	// Min and Max bound a number. Max also bounds the characters of a text and the bytes of JSON.
	Min, Max int64
	OneOf    []string
	// Format is email, url, currency, country or tag.
	Format string
}

func parseRules(f *Field, tag string) (Rules, error) {
	rules := Rules{Max: math.MaxInt32}
	if _, isAmount := f.Amount(); isAmount {
		rules.Max = money.Max
	} else if f.Type == String {
		rules.Max = defaultTextLength
	}
	for rule := range strings.SplitSeq(tag, ",") {
		var err error
		switch name, arg, _ := strings.Cut(rule, "="); name {
		case "":
		case "required":
			rules.Required = true
		case "min":
			rules.Min, err = strconv.ParseInt(arg, 10, 64)
		case "max":
			rules.Max, err = strconv.ParseInt(arg, 10, 64)
		case "oneof":
			rules.OneOf = strings.Split(arg, "|")
		case "url":
			rules.Format, rules.Max = name, 2048
		case "email", "currency", "country", "tag":
			rules.Format = name
		default:
			err = fmt.Errorf("unknown rule %q", name)
		}
		if err != nil {
			return rules, err
		}
	}
	return rules, nil
}

// Tidy returns text as the field stores it: an email or a code in its case, without spaces around it, and a country as its code.
func (f *Field) Tidy(text string) string {
	if f.Rules.Format != "" && f.Rules.Format != "url" {
		text = strings.TrimSpace(text)
	}
	if f.Rules.Format == "country" {
		text = place.Country(text)
	}
	return f.Case(text)
}

// Case returns an email or a tag in lower case, and a code in upper case.
func (f *Field) Case(text string) string {
	switch f.Rules.Format {
	case "email", "tag":
		return strings.ToLower(text)
	case "currency", "country":
		return strings.ToUpper(text)
	}
	return text
}

// Check applies the field's rule tag to a value: required, min=, max=,
// oneof=a|b, and one of email, url, currency, country and tag.
func (f *Field) Check(value any) *problem.Problem {
	name, rules := f.PublicName(), f.Rules
	switch v := value.(type) {
	case nil:
		if rules.Required {
			return problem.Invalid(name, "can't be blank")
		}
	case int64:
		if v < rules.Min || v > rules.Max {
			return problem.Invalid(name, "must be between %d and %d, not %d", rules.Min, rules.Max, v)
		}
	case string:
		if f.Type == String {
			return f.checkText(v)
		}
		if int64(len(v)) > rules.Max {
			return problem.Invalid(name, "is %d bytes of JSON; the limit is %d", len(v), rules.Max)
		}
	}
	return nil
}

func (f *Field) checkText(text string) *problem.Problem {
	name, rules := f.PublicName(), f.Rules
	length := int64(utf8.RuneCountInString(text))
	switch {
	case rules.Required && strings.TrimSpace(text) == "":
		return problem.Invalid(name, "can't be blank")
	case length > rules.Max:
		return problem.Invalid(name, "is too long: the limit is %d characters", rules.Max)
	case length < rules.Min:
		return problem.Invalid(name, "is too short: it needs %d characters", rules.Min)
	case rules.OneOf != nil && !slices.Contains(rules.OneOf, text):
		return problem.Invalid(name, "must be one of %s, not %q", strings.Join(rules.OneOf, ", "), text)
	case rules.Format == "email" && !isEmail(text):
		return problem.Invalid(name, "%q is not an email address", text)
	case rules.Format == "tag" && strings.Contains(text, ","):
		return problem.Invalid(name, "cannot hold a comma, which parts the names in _add_tags")
	case rules.Format == "url" && !isURL(text):
		return problem.Invalid(name, "must be a URL that starts with http:// or https://")
	case rules.Format == "currency" && !money.IsCurrency(text):
		return problem.Invalid(name, "%q is not an ISO 4217 currency code such as USD", text)
	case rules.Format == "country" && !IsCountry(text):
		return problem.Invalid(name, "%q is not a two-letter country code such as US", text)
	}
	return nil
}

func isEmail(text string) bool {
	address, err := mail.ParseAddress(text)
	return err == nil && address.Address == text
}

func isURL(text string) bool {
	u, err := url.Parse(text)
	return err == nil && (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != ""
}

// IsCountry reports whether text is the ISO 3166 alpha-2 code of a country of today: GB, but not UK.
func IsCountry(text string) bool {
	region, err := language.ParseRegion(text)
	return err == nil && len(text) == 2 && region.IsCountry() && region.Canonicalize().String() == text
}
