package mail

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/prose"
)

func TestEachUsualEmailIsOneThatAMerchantCouldSave(t *testing.T) {
	for _, name := range slices.Concat(resources.Letters, resources.StaffLetters) {
		for _, l := range (*locale.Set)(nil).All() {
			subject, text := Usual(name, l)
			for field, source := range map[string]string{"subject": subject, "text": text} {
				if err, refusal := prose.Check(source), resources.EmailTexts.Field(field).Check(source); source == "" || err != nil || refusal != nil {
					t.Errorf("the %s of %s in %s, %q: %v, %v", field, name, l.Code(), source, err, refusal)
				}
			}
		}
	}
}

func TestATextIsGivenTheListedFactsAndNoOthers(t *testing.T) {
	values := Facts{Items: []Item{{}}, Prices: []Price{{}}}.values()
	var compare func(values map[string]any, facts []prose.Fact)
	compare = func(values map[string]any, facts []prose.Fact) {
		if len(values) != len(facts) {
			t.Errorf("%d values for %d facts", len(values), len(facts))
		}
		for _, fact := range facts {
			var got prose.Type
			switch value := values[fact.Name].(type) {
			case string:
				got = prose.Text
			case bool:
				got = prose.Truth
			case int64:
				got = prose.Number
			case map[string]string:
				got = prose.Metadata
			case []map[string]any:
				got = prose.List
				compare(value[0], fact.Parts)
			}
			if got != fact.Type {
				t.Errorf("%s is %q, and is listed as %s", fact.Name, got, fact.Type)
			}
		}
	}
	compare(values, prose.Facts)
}

func TestWhoseWordsAnEmailHas(t *testing.T) {
	files := map[string]string{
		"renewed.txt":  "Subject: Order {{.OrderNumber}}\n\nFrom the file {{.Metadata.none}}\n{{template \"items.txt\" .}}{{.Link}}",
		"renewed.html": `<p>From the file {{range .Items}}{{.Metadata.size}}{{end}}</p>{{template "items.html" .}}`,
	}
	for _, c := range []struct {
		story   string
		files   map[string]string
		own     Own
		subject string
		// has is in both forms, and lacks in neither.
		has, lacks string
	}{
		{"the usual ones", nil, Own{}, "Your order of Tea is confirmed", "Here is your receipt.", "<no value>"},
		{"a file's", files, Own{}, "Order 7", "From the file", "<no value>"},
		{"a file's, under the merchant's subject", files, Own{Subject: "Hi\n{{.Name}}"}, "Hi Ada https://elsewhere.example", "From the file", "Here is your receipt."},
		{"the merchant's go before a file's", files, Own{Text: "Mine"}, "Your order of Tea is confirmed", "Mine", "From the file"},
		{"a plan's follow a file's", files, Own{PlanTexts: []string{"Brew it {{range .Items}}{{.Metadata.size}}{{end}}"}}, "Order 7", "Brew it large", "{{"},
		{"a text that comes to nothing gives way", nil, Own{Subject: "{{.Card}}", Text: "{{.Card}}"}, "Your order of Tea is confirmed", "Here is your receipt.", "{{"},
		{"only the merchant's sites become links", nil, Own{Text: "{{.Name}} https://shop.example/{{.OrderNumber}}"}, "Your order of Tea is confirmed", "https://shop.example/7", `href="https://elsewhere`},
	} {
		t.Run(c.story, func(t *testing.T) {
			folder := t.TempDir()
			for name, source := range c.files {
				if err := os.WriteFile(filepath.Join(folder, name), []byte(source), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			templates, err := LoadTemplates(folder)
			if err != nil {
				t.Fatal(err)
			}
			tea := Item{Name: "Tea", Quantity: 1, More: &ItemDetails{Metadata: Metadata{"size": "large"}}}
			written, err := templates.Write(resources.RenewedLetter, Facts{Name: "Ada\nhttps://elsewhere.example", Product: "Tea", OrderNumber: "7", Items: []Item{tea}, Own: c.own})
			if err != nil || written.Subject != c.subject {
				t.Errorf("the subject is %q, and the error %v", written.Subject, err)
			}
			for _, form := range []string{written.Text, written.HTML} {
				if !strings.Contains(form, c.has) || strings.Contains(form, c.lacks) {
					t.Errorf("want %q and no %q in %s", c.has, c.lacks, form)
				}
			}
		})
	}
}
