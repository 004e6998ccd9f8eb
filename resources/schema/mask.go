package schema

import (
	"net/url"
	"strings"
)

// MaskedFor reports whether a role is shown only a part of the field. It may then neither filter nor sort by its text.
func (f *Field) MaskedFor(role Role) bool {
	return f.Masked && role != Admin || f.QueryMasked && role == Reader
}

// ShownTo is Get for what a role is shown.
func (f *Field) ShownTo(role Role, record Record) any {
	switch {
	case !f.MaskedFor(role) || f.Text(record) == "":
		return f.Get(record)
	case f.Masked:
		return maskURL(f.Text(record))
	}
	if end := strings.IndexAny(f.Text(record), "?#"); end >= 0 {
		return f.Text(record)[:end+1] + "***"
	}
	return f.Text(record)
}

// maskURL keeps only the scheme and the host, as any other part can be a secret.
func maskURL(text string) string {
	u, err := url.Parse(text)
	if err != nil {
		return "***"
	}
	origin := u.Scheme + "://" + u.Host
	if text == origin || text == origin+"/" {
		return text
	}
	return origin + "/***"
}
