package auth

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/url"
	"strings"
	"unicode/utf16"

	"rondo/resources"

	"github.com/golang-jwt/jwt/v5"
)

type claims struct {
	jwt.RegisteredClaims
	Organization struct {
		ID   string `json:"id"`
		Slug string `json:"slug"`
	} `json:"organization"`
	Application struct {
		ID       string `json:"id"`
		ClientID string `json:"client_id"`
		Kind     string `json:"kind"`
		Public   bool   `json:"public"`
	} `json:"application"`
	Scope   string          `json:"scope"`
	Test    bool            `json:"test"`
	Owner   *owner          `json:"owner,omitempty"`
	Market  *marketClaim    `json:"market,omitempty"`
	Session string          `json:"sid,omitempty"`
	Proof   resources.Proof `json:"proof,omitempty"`
}

type owner struct {
	ID   string `json:"id"`
	Type string `json:"type"`
}

type marketClaim struct {
	IDs []string `json:"id"`
}

// MarshalJSON escapes the only bytes that base64url can turn into - or _.
// The Commerce Layer SDK decodes the payload with atob, which refuses those two.
func (c claims) MarshalJSON() ([]byte, error) {
	type plain claims
	text, err := json.Marshal(plain(c))
	var out bytes.Buffer
	for _, r := range string(text) {
		if r != '>' && r != '?' && r < '~' {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.Bytes(), err
}

// issuerOf returns the organization slug and the iss claim for a public URL.
// The official clients send a token to their vendor unless iss starts with
// https://auth., so without a URL of that shape it names a host that cannot exist.
func issuerOf(publicURL string) (slug, issuer string) {
	if u, err := url.Parse(publicURL); err == nil && u.Scheme == "https" {
		organization, domain, ok := strings.Cut(u.Host, ".")
		if ok && strings.Trim(u.Hostname(), "0123456789.") != "" {
			return organization, "https://auth." + domain
		}
	}
	return "rondo", "https://auth.rondo.invalid"
}

// Slug returns the organization's name in the tokens.
func (a *Authority) Slug() string {
	slug, _ := issuerOf(a.installation.PublicURL)
	return slug
}
