package locale

import (
	"bytes"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

func TestDatesMoneyAndPlurals(t *testing.T) {
	first := time.Date(2027, 2, 1, 9, 0, 0, 0, time.UTC)
	for code, want := range map[string]string{
		"en": "Monday 1 February 2027|2 March 2027|€1,132.49|¥80|every month|every 2 weeks|1 day|Germany|English",
		"de": "Montag, 1. Februar 2027|2. März 2027|1.132,49 €|80 ¥|jeden Monat|alle 2 Wochen|1 Tag|Deutschland|Deutsch",
		"fr": "lundi 1er février 2027|2 mars 2027|1 132,49 €|80 ¥|tous les mois|toutes les 2 semaines|1 jour|Allemagne|Français",
		"es": "lunes, 1 de febrero de 2027|2 de marzo de 2027|1132,49 €|80 ¥|cada mes|cada 2 semanas|1 día|Alemania|Español",
	} {
		l := (*Set)(nil).Choose(code)
		got := strings.Join([]string{
			l.Weekday(first), l.Day(first.AddDate(0, 1, 1)), l.Money(113249, "EUR"), l.Money(80, "JPY"), l.Every("monthly"), l.Every("2 weeks"), l.Span("1 day"), l.Country("DE"), l.Name(),
		}, "|")
		if got = strings.Join(strings.Fields(got), " "); got != want {
			t.Errorf("%s: got %s, want %s", code, got, want)
		}
	}
}

func TestTheFirstWishThatCanBeMetWins(t *testing.T) {
	for wishes, want := range map[string]string{
		"de|fr|es": "de", "|fr-CA,en;q=0.5|es": "fr", "|ja,es;q=0.2,de;q=0.8|fr": "de", "ja|*|es": "es", "de_AT||": "de", "<b>|;;|": "en", "|de;q=0|fr": "fr", "|zz,de;q=0.9|fr": "de",
	} {
		if got := (*Set)(nil).Choose(strings.Split(wishes, "|")...).Code(); got != want {
			t.Errorf("%s: got %s, want %s", wishes, got, want)
		}
	}
}

func TestAValueIsNeverReadAsAName(t *testing.T) {
	if got := English.Say("{month} {year}", "{year}", 2027); got != "{year} 2027" {
		t.Error(got)
	}
}

func TestAMerchantAddsALanguageAndChangesAPhrase(t *testing.T) {
	set, unknown, err := Load(fstest.MapFS{
		"pl.json":    {Data: []byte(`{"{count} days": {"one": "{count} dzień", "few": "{count} dni", "other": "{count} dni!"}, "Gone": "Nie ma"}`)},
		"de.json":    {Data: []byte(`{"February": "Feber"}`)},
		"de-AT.json": {Data: []byte(`{"January": "Jänner"}`)},
	})
	if err != nil {
		t.Fatal(err)
	}
	pl, at := set.Choose("pl-PL"), set.Choose("de-at")
	got := strings.Join(append(unknown, pl.Span("1 day"), pl.Span("3 days"), pl.Span("5 days"), pl.Span("2 weeks"),
		at.Say("January"), at.Say("February"), at.Say("March"), set.Choose("de").Say("January"), (*Set)(nil).Choose("de").Say("February")), "|")
	if want := `pl.json: "Gone"|1 dzień|3 dni|5 dni!|2 weeks|Jänner|Feber|März|Januar|Februar`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestABrokenFileIsRefusedWithItsCause(t *testing.T) {
	for _, c := range [][3]string{
		{"italian.json", `{}`, "must be a language's code"},
		{"de.json", "{\"May\": \"Gr\xfc\xdfe\"}", "must be saved as UTF-8"},
		{"de.json", `{"every {count} days": "jeden Tag"}`, "leaves out {count}"},
		{"it.json", `[`, "it.json: must be a JSON object"},
		{"it.json", `{"May": 5}`, `"May" must be a text`},
		{"it.json", `{"May": ""}`, `"May" needs a text`},
		{"it.json", `{"{month} {year}": "{month} {anno}"}`, "has {anno}, which the English does not"},
		{"it.json", `{"{month} {year}": "{month}"}`, "leaves out {year}"},
		{"it.json", `{"{count} days": {"uno": "un giorno", "other": "{count} giorni"}}`, `has the form "uno"`},
	} {
		if _, _, err := Load(fstest.MapFS{c[0]: {Data: []byte(c[1])}}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %s", c[1], err, c[2])
		}
	}
}

func TestAWrittenLanguageLoads(t *testing.T) {
	var file bytes.Buffer
	if err := (*Set)(nil).Choose("de").Write(&file); err != nil {
		t.Fatal(err)
	}
	set, unknown, err := Load(fstest.MapFS{"nl.json": {Data: file.Bytes()}})
	if err != nil || unknown != nil || set.Choose("nl").Every("monthly") != "jeden Monat" {
		t.Error(unknown, err)
	}
}

func TestAFormWithoutItsCountStandsForOneNumberOnly(t *testing.T) {
	set, _, err := Load(fstest.MapFS{
		"ru.json":      {Data: []byte(`{"every {count} days": {"one": "каждый день", "other": "каждые {count} дн."}}`)},
		"zh-Hans.json": {Data: []byte(`{}`)}, "zh-Hant.json": {Data: []byte(`{}`)},
	})
	if err != nil {
		t.Fatal(err)
	}
	got := set.Choose("ru").Every("1 day") + "|" + set.Choose("ru").Every("31 days") + "|" + set.Choose("zh-TW").Code()
	if want := "каждый день|каждые 31 дн.|zh-Hant"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
