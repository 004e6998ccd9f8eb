package auth

import (
	"encoding/base64"
	"encoding/json"
	"strings"
	"testing"
)

func TestThePayloadIsPlainBase64WhateverTheScope(t *testing.T) {
	for padding := range 3 {
		scope := "market:code:" + strings.Repeat("x", padding) + "?>~\x7fÿ🙂???"
		payload, err := json.Marshal(claims{Scope: scope})
		if encoded := base64.RawURLEncoding.EncodeToString(payload); err != nil || strings.ContainsAny(encoded, "-_") {
			t.Errorf("got %s (%v)", encoded, err)
		}
		var read claims
		if err := json.Unmarshal(payload, &read); read.Scope != scope {
			t.Errorf("read back %q (%v)", read.Scope, err)
		}
	}
}

func TestIssuer(t *testing.T) {
	for url, want := range map[string]string{
		"https://shop.example.com":      "shop https://auth.example.com",
		"https://shop.example.com:8443": "shop https://auth.example.com:8443",
		"https://127.0.0.1:8443":        "rondo https://auth.rondo.invalid",
		"http://shop.example.com":       "rondo https://auth.rondo.invalid",
	} {
		if slug, issuer := issuerOf(url); slug+" "+issuer != want {
			t.Errorf("%s: got %s %s, want %s", url, slug, issuer, want)
		}
	}
}
