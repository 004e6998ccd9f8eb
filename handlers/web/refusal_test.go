package web

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rondo/resources/locale"
	"rondo/resources/problem"
)

func TestEveryPatternIsOfARefusalInTheSource(t *testing.T) {
	written := textsInSource(t)
	for text, phrase := range everydayWords {
		longest := slices.MaxFunc(strings.Split(valueName.ReplaceAllString(text, "%"), "…"), func(a, b string) int { return len(a) - len(b) })
		if !written[longest] {
			t.Errorf("nothing is refused with %q any more; give the pattern its new words", text)
		}
		for _, name := range valueName.FindAllString(string(phrase), -1) {
			if name != "{label}" && !strings.Contains(text, name) {
				t.Errorf("%q has %s, which its pattern lacks", phrase, name)
			}
		}
		if got, _ := recognise(valueName.ReplaceAllString(text, "7")); got != phrase {
			t.Errorf("%q is taken for %q", text, got)
		}
	}
}

// textsInSource returns every string in the product's code but the patterns, with a % for each of its verbs.
func textsInSource(t *testing.T) map[string]bool {
	texts, verb := map[string]bool{}, regexp.MustCompile(`%[.\d]*[a-z]`)
	for _, root := range []string{"resources", "service", "handlers"} {
		err := filepath.WalkDir(filepath.Join("../..", root), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") || filepath.Base(path) == "refusal_words.go" {
				return err
			}
			source, err := os.ReadFile(path)
			var words scanner.Scanner
			words.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
			for _, kind, literal := words.Scan(); kind != token.EOF; _, kind, literal = words.Scan() {
				if text, err := strconv.Unquote(literal); err == nil {
					texts[verb.ReplaceAllString(text, "%")] = true
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return texts
}

func TestACustomerIsRefusedInTheirOwnWords(t *testing.T) {
	for _, c := range []struct{ language, field, detail, want string }{
		{"de", "line_1", "can't be blank", "Straße und Hausnummer: Bitte füllen Sie dieses Feld aus."},
		{"de", "billing_city", "can't be blank", "Ort (Rechnungsadresse): Bitte füllen Sie dieses Feld aus."},
		{"de", "quantity", "must be between 1 and 1000000, not 0", "Menge: Bitte wählen Sie einen Wert von 1 bis 1.000.000."},
		{"en", "metadata", "size (Shoe size) is required; tint (Colour) is required", "Shoe size: please fill this in."},
		{"es", "country_code", "we do not deliver to Germany", "No hacemos envíos a este país: Alemania."},
		{"en", "shipping_address", `order 7 is still to be paid, and the shipping method "By \"bike\"" does not deliver to FR`, `We cannot send this to France with “By "bike"”.`},
		{"de", "cancel_at", "the shop has set this subscription to end on 2027-03-02, and only the shop can put that off", "Dieses Abo endet am 2. März 2027. Nur der Shop kann das verschieben."},
		{"en", "coupon_code", `"SPRING" has expired`, "That coupon has expired."},
		{"en", "coupon_code", `"{label} has expired" is not a coupon`, "We do not know the coupon “{label} has expired”."},
		{"en", "_prorate", "No funds (insufficient_funds)", "Your card does not cover this amount, so nothing was charged. Please try another."},
		{"es", "_prorate", "Do not honor (05)", "Tu tarjeta ha sido rechazada y no se ha cobrado nada. Prueba con otra."},
		{"en", "_create_subscriptions", "not on Sundays (sorry)", "Not on Sundays (sorry)."},
		{"en", "", "your club card has expired", "Your club card has expired."},
		{"de", "phone", "is odd", "Das war leider nicht möglich. Der Grund: Telefon: is odd."},
	} {
		v := &visit{Area: portal, Lang: (*locale.Set)(nil).Choose(c.language)}
		if got := v.sentence(problem.Invalid(c.field, "%s", c.detail), ""); got != c.want {
			t.Errorf("%s: got %s, want %s", c.detail, got, c.want)
		}
	}
}

func TestStaffAreRefusedAsTheAPIIs(t *testing.T) {
	if got := (&visit{Area: dashboard}).sentence(problem.Invalid("line_1", "can't be blank"), ""); got != "Street: can't be blank." {
		t.Error(got)
	}
}
