package resources

import (
	"encoding/json"
	"net/url"
	"strings"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// Filters are the API's filters as an object: {"status_eq":"active"}. A list stands for comma-separated values.
type Filters map[string]json.RawMessage

// Values returns each filter's value as a query string has it.
func (f Filters) Values() map[string]string {
	values := map[string]string{}
	for name, raw := range f {
		list := []json.RawMessage{raw}
		if !strings.HasSuffix(name, "_jcont") && raw[0] == '[' {
			list = nil
			_ = json.Unmarshal(raw, &list) // It is a list, and valid.
		}
		texts := make([]string, len(list))
		for i, member := range list {
			if json.Unmarshal(member, &texts[i]) != nil {
				texts[i] = string(member)
			}
		}
		values[name] = strings.Join(texts, ",")
	}
	return values
}

// Export is a saved request for a list as a file. The file is made each time that it is fetched.
type Export struct {
	schema.Base
	ResourceType string  `attr:"resource_type" write:"admin" rule:"required"`
	Format       string  `attr:"format" write:"admin" default:"csv" rule:"oneof=csv|jsonl|json"`
	Filters      Filters `attr:"filters" write:"admin" rule:"max=65536"`
	Status       string  `attr:"status" default:"completed" rule:"oneof=completed"`
	// Markets is the limit of whoever made it.
	Markets MarketLimit `db:"markets"`
}

// Exports declares Export.
var Exports = schema.Declare[*Export](schema.Kind{
	Type:     "exports",
	About:    "A list as a file. attachment_url streams it as it is then, and takes a token.",
	Ops:      schema.Browse | schema.Create | schema.Delete,
	Computed: []schema.Computed{schema.Compute("attachment_url", (*Export).link)},
})

// Kind implements schema.Record.
func (*Export) Kind() *schema.Kind { return Exports }

func (e *Export) link() schema.Link {
	query, extension := url.Values{}, ".jsonl"
	for name, value := range e.Filters.Values() {
		query.Set("filter[q]["+name+"]", value)
	}
	if e.Format == "csv" {
		extension = ".csv"
	}
	return schema.Link(strings.TrimSuffix("/api/exports/"+e.ResourceType+extension+"?"+query.Encode(), "?"))
}

// PublicKind returns the kind of a type that the API serves, or says that there is none.
func PublicKind(typ string) (*schema.Kind, error) {
	public := Catalog.Public()
	if kind := public.Kind(typ); kind != nil {
		return kind, nil
	}
	return nil, problem.Invalid("resource_type", "%q is not a type%s", problem.Clip(typ), problem.Hint(typ, public.Types()))
}
