package resources

import (
	"testing"

	"rondo/resources/schema"
)

func TestWhichFieldsAPlanCanAskFor(t *testing.T) {
	for _, c := range []struct {
		story  string
		fields []PlanField
		want   string
	}{
		{"a size and a note", []PlanField{{Name: "size", Pattern: "S|M|L"}, {Name: "note"}}, ""},
		{"one without a name", []PlanField{{Label: "Size"}}, "fields - each needs a name of its own"},
		{"two of one name", []PlanField{{Name: "size"}, {Name: "size"}}, "fields - each needs a name of its own"},
		{"a broken pattern", []PlanField{{Name: "size", Pattern: "[SML"}}, `fields - the pattern of "size" is not a regular expression`},
	} {
		t.Run(c.story, func(t *testing.T) {
			p := &Plan{Frequency: "monthly", Fields: c.fields}
			wantRefusal(t, p.Validate(), c.want)
		})
	}
}

func TestMetadataMustFitThePlansFields(t *testing.T) {
	terms := PlanTerms{Fields: []PlanField{
		{Name: "size", Label: "Shirt size", Required: true, Pattern: "S|M|L"}, {Name: "age", Pattern: `\d+`}, {Name: "note"},
	}}
	for _, c := range []struct {
		story    string
		metadata schema.Object
		want     string
	}{
		{"only what is required", `{"size":"M"}`, ""},
		{"a number is matched as it is written", `{"size":"M","age":42}`, ""},
		{"a field without a pattern takes several lines", `{"size":"M","note":"Ring\ntwice"}`, ""},
		{"no metadata", "", "metadata - size (Shirt size) is required"},
		{"a null size", `{"size":null}`, "metadata - size (Shirt size) is required"},
		{"a size of spaces", `{"size":"  "}`, "metadata - size (Shirt size) is required"},
		{"only the end fits", `{"size":"XL"}`, "metadata - size (Shirt size) must match S|M|L"},
		{"only the start fits", `{"size":"Small"}`, "metadata - size (Shirt size) must match S|M|L"},
		{"every fault is told", `{"age":4.5}`, `metadata - size (Shirt size) is required; age must match \d+`},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, terms.CheckFields(c.metadata), c.want)
		})
	}
}

func TestACustomerCannotChangeAFixedField(t *testing.T) {
	terms := PlanTerms{Fields: []PlanField{{Name: "size"}, {Name: "note", Editable: new(true)}, {Name: "school", Editable: new(false)}}}
	for _, c := range []struct {
		story string
		after schema.Object
		want  string
	}{
		{"the others change", `{"school":"Hillside","size":"L","note":"Hello"}`, ""},
		{"it is changed", `{"school":"Riverside","size":"M"}`, "metadata - school can be changed only by the shop"},
		{"it is removed", `{"size":"M"}`, "metadata - school can be changed only by the shop"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, terms.CheckEdit(`{"size":"M","school":"Hillside"}`, c.after), c.want)
		})
	}
}

func TestAPatternMatchesTheWholeValue(t *testing.T) {
	for _, c := range []struct {
		pattern, value string
		want           bool
	}{
		{"a|ab", "ab", true},
		{"a+?", "aaa", true},
		{"b", "abc", false},
		{`\Qa.b`, "a.b", true},
		{`\Qa.b`, "axb", false},
	} {
		if got := (PlanField{Pattern: c.pattern}).fits(c.value); got != c.want {
			t.Errorf("%q fits %q: %v, want %v", c.value, c.pattern, got, c.want)
		}
	}
}
