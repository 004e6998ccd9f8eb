package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"time"

	"rondo/handlers/document"
	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
)

// localLayout is what a datetime-local input holds.
const localLayout = "2006-01-02T15:04"

// input is one field of a form, as text. A list has a line for each member.
type input struct {
	ID, Name, Label, Hint string
	// Type is an HTML input type, or select, textarea, checkboxes, radios, frequency, span, state, picture, file or rows.
	Type              string
	Value, Was        string
	Options           []option
	Required, Invalid bool
	// Help has a line for each option of radios. Autocomplete is what a browser may fill in, and Mode the keyboard that it shows.
	Help               map[string]string
	Autocomplete, Mode string
	// Fractions lets a number have decimals.
	Fractions bool

	// field is nil for an input that the form's own do reads.
	field *schema.Field
	parse func(text string) (any, error)
	// worded is true if the label is the page's own, and not the field's usual one.
	worded bool
	// blank says what choosing none of the options means.
	blank string
	// columns are those of the type rows.
	columns []*input
}

func (in *input) blamedBy(p *problem.Problem) bool {
	return p.Field != "" && (p.Field == in.Name || p.Field+"_id" == in.Name)
}

// input returns one for a field of the form's record, without adding it.
func (f *form) input(name string) *input {
	return f.Visit.newInput(f.field(name), f.record, f.currency)
}

func (v *visit) newInput(f *schema.Field, record schema.Record, currency string) *input {
	in := &input{Name: f.Name, Label: v.labelOf(f.Name), Hint: v.hintOf(record.Kind(), f.Name), Type: "text", Required: f.Rules.Required, field: f, blank: v.blankOf(f.Name)}
	value, read := f.Get(record), f.Parse
	if record.Kind() == resources.Addresses {
		in.Autocomplete = addressParts[f.Name]
	}
	if value != nil {
		in.Value = fmt.Sprint(value)
	}
	switch _, isAmount := f.Amount(); {
	case isAmount:
		in.Label, in.Mode = in.Label+" ("+currency+")", "decimal"
		if f.Rules.Min < 0 {
			in.Mode = "" // That keyboard has no minus.
		}
		if amount, set := value.(int64); set {
			in.Value = money.Plain(amount, currency)
		}
		read = func(text string) (any, error) { return readAmount(f, text, currency) }
	case f.Type == schema.Int:
		in.Type = "number"
	case f.Type == schema.Bool:
		in.Type, in.Value = "checkbox", strings.TrimPrefix(in.Value, "false")
		in.parse = func(text string) (any, error) { return text != "", nil }
		return in
	case f.Type == schema.Time:
		in.Type, in.Label, read = "datetime-local", in.Label+" ("+v.ZoneName()+")", v.readTime
		if t, set := value.(time.Time); set {
			in.Value = t.In(v.zone).Format(localLayout)
		}
	case f.Type == schema.JSON:
		in.asJSON()
		return in
	case f.Name == "frequency":
		in.Type = "frequency"
	case f.Name == "first_run_after" || f.Name == "starts_after" || f.Name == "_pause_for":
		in.Type = "span"
	case f.Name == "time_zone":
		in.offer(timeZones())
	case f.Rules.Format == "country":
		in.offer(v.countryOptions())
	case f.Rules.Format == "currency":
		in.offer(currencyOptions())
	case f.Name == "state_code":
		in.Type = "state"
		read = func(text string) (any, error) { return f.Parse(stateCode(v.PostForm.Get(in.CountryInput()), text)) }
	case f.Name == "phone":
		in.Type = "tel"
	case f.Rules.OneOf != nil:
		in.offer(optionsOf(f.Rules.OneOf, labelOf))
	case f.Rules.Format == "email" || f.Rules.Format == "url":
		in.Type = f.Rules.Format
	case f.Rules.Max >= 1000:
		in.Type = "textarea"
	}
	in.parse = func(text string) (any, error) {
		if text == "" {
			return nil, nil
		}
		return read(text)
	}
	return in
}

// readAmount refuses one that is too small in money's own terms, where the field's rule would speak of cents.
func readAmount(f *schema.Field, text, currency string) (int64, error) {
	amount, err := money.ParsePlain(text, currency)
	if err == nil && amount < f.Rules.Min {
		err = errors.New("must be at least " + money.Format(f.Rules.Min, currency))
	}
	return amount, err
}

func (v *visit) readTime(text string) (any, error) {
	if shown, err := time.Parse(localLayout, text); err == nil {
		text = schema.FormatTime(schedule.Instant(shown, v.zone))
	}
	return schema.ParseTime(text)
}

// asJSON takes words a line each, numbers with commas, and anything else as JSON.
func (in *input) asJSON() {
	toJSON := func(text string) []byte { return []byte(text) }
	switch in.Type = "textarea"; in.field.GoType {
	case reflect.TypeFor[[]string](), reflect.TypeFor[*[]string]():
		var words []string
		_ = json.Unmarshal([]byte(in.Value), &words) // Null leaves none.
		in.Value, toJSON = strings.Join(words, "\n"), func(text string) []byte {
			list, _ := json.Marshal(linesOf(text)) // Strings cannot fail.
			return list
		}
	case reflect.TypeFor[[]int64]():
		in.Type, in.Value = "text", strings.ReplaceAll(strings.Trim(in.Value, "[]"), ",", ", ")
		toJSON = func(text string) []byte {
			return []byte("[" + strings.Join(strings.Fields(strings.ReplaceAll(text, ",", " ")), ",") + "]")
		}
	}
	in.parse = func(text string) (any, error) {
		switch {
		// Null would bring the default back, where none at all is what was asked for.
		case text == "" && in.field.Default == nil:
			return nil, nil
		case json.Valid(toJSON(text)):
			return document.ValueOf(in.field, toJSON(text))
		case in.Type == "text":
			return nil, errors.New("must be whole numbers with commas between them")
		}
		return nil, errors.New("must be valid JSON")
	}
}

func linesOf(text string) []string {
	lines := []string{}
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

func (in *input) offer(options []option) {
	in.Options = slices.Clone(options)
	for _, value := range linesOf(in.Value) {
		if !slices.ContainsFunc(options, func(o option) bool { return o.Value == value }) {
			in.Options = append(in.Options, option{value, value})
		}
	}
	if in.Type = "checkboxes"; in.field.Type == schema.JSON {
		return
	}
	if in.Type = "select"; in.Value == "" || !in.Required && in.field.Default == nil {
		in.Options = slices.Insert(in.Options, 0, option{"", in.blank})
	}
}

// require takes away the choice of none.
func (in *input) require() {
	in.Required = true
	in.Options = slices.DeleteFunc(in.Options, func(o option) bool { return o.Value == "" && in.Was != "" })
}

// Has reports whether an option is chosen.
func (in *input) Has(value string) bool {
	return in.Value == value || slices.Contains(linesOf(in.Value), value)
}

func (in *input) posted(post url.Values) string {
	if in.Type == "rows" && post.Has(in.cellName(0, in.columns[0])) {
		return in.postedRows(post)
	}
	if _, hasParts := post[in.Name+".unit"]; hasParts {
		return in.postedInterval(post)
	}
	return in.tidy(strings.Join(post[in.Name], "\n"))
}

func (in *input) changed(post url.Values) bool {
	return in.posted(post) != in.tidy(post.Get("was."+in.Name))
}

// tidy undoes what a browser does to a value, so that one which was left alone compares equal.
func (in *input) tidy(text string) string {
	switch text = strings.TrimSpace(strings.ReplaceAll(text, "\r", "")); in.Type {
	case "textarea":
		return text
	case "frequency", "span":
		return in.spell(text)
	case "checkboxes":
		return strings.Join(slices.Sorted(slices.Values(linesOf(text))), "\n")
	}
	return strings.ReplaceAll(text, "\n", "")
}
