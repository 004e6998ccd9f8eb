package prose

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

var ada = map[string]any{
	"Name": "Ada", "FirstName": "", "Status": "active", "CardGone": false, "Metadata": map[string]string{"grind": "fine", "gift-note": "Enjoy"},
	"Items": []map[string]any{{"Name": "Coffee", "Quantity": int64(2), "Metadata": map[string]string{"size": "L"}}, {"Name": "Tea", "Quantity": int64(1), "Metadata": map[string]string(nil)}},
}

func TestWhatATextCanSay(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "",
		"Hi {{.Name}}{{/* a note */}}":          "Hi Ada",
		`Hi {{or .FirstName "there"}}`:          "Hi there",
		`{{.Metadata.grind}}{{.Metadata.none}}`: "fine",
		`{{index .Metadata "gift-note"}}`:       "Enjoy",
		`{{if and .Name .CardGone}}a{{else if eq .Status "draft" "active"}}b{{end}}`:        "b",
		`{{range .Items}}{{.Name}}{{if gt .Quantity 1}}s{{end}} {{.Metadata.size}};{{end}}`: "Coffees L;Tea ;",
	} {
		if got, err := Write(text, ada); got != want || err != nil {
			t.Errorf("%s: got %q and %v, want %q", text, got, err, want)
		}
	}
}

func TestWhatATextIsRefusedFor(t *testing.T) {
	for text, want := range map[string]string{
		"Hi\n{{.Nam}}":                         `line 2: .Nam is not a fact here; the nearest valid one is "Name"`,
		"{{if .CardGone}}{{.Password}}{{end}}": ".Password is not a fact here",
		"https://example.com/?{{.Link}}":       "cannot hold the customer's links",
		"{{name}}":                             "a fact starts with a dot",
		"{{.Name":                              "a {{ has no }}",
		"{{if .Name}}":                         "has no {{end}}",
		"{{.}}":                                ". cannot be used",
		"{{$.Name}}":                           "$.Name cannot be used",
		"{{.Name.String}}":                     ".Name.String is not a fact",
		"{{.Name 1}}":                          "takes nothing after it",
		"{{.Items}}":                           "is a list, so name a part",
		"{{range 999999999}}x{{end}}":          "range goes only over",
		"{{range .Items}}{{range .Items}}{{end}}{{end}}":    ".Items is not a fact here",
		"{{range .Items}}{{range .Quantity}}{{end}}{{end}}": "range goes only over",
		`{{printf "%9999999d" 1}}`:                          "printf cannot be used",
		`{{.Name | len}}`:                                   "| cannot be used",
		`{{$a := .Name}}`:                                   "variables",
		`{{with .Name}}{{end}}`:                             "only facts, if, else and range",
		`{{template "text"}}`:                               "only facts, if, else and range",
		`{{define "a"}}x{{end}}`:                            "cannot define a template",
		`{{if eq .Name 1}}{{end}}`:                          "eq cannot take",
		`{{if eq (or .Name 1) (or 1 .Name)}}{{end}}`:        "eq cannot take",
	} {
		if err := Check(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestATextCannotGrowWithoutBound(t *testing.T) {
	many := map[string]any{"Items": slices.Repeat([]map[string]any{{}}, 500)}
	if _, err := Write("{{range .Items}}"+strings.Repeat("x", 100)+"{{end}}", many); !errors.Is(err, ErrTooLong) {
		t.Error(err)
	}
}
