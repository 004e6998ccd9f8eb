package hook

import (
	"encoding/json"
	"strconv"
	"strings"
	"time"

	"rondo/resources/schema"
)

// Resource is a record in a draft. It need not be stored, so it is given its id.
type Resource struct {
	ID     string
	Record schema.Record
	// Lists are its relationships to many. Those to one come from its own fields.
	Lists []List
	// Installment and ScheduledAt are its meta, if the first is set.
	Installment int64
	ScheduledAt time.Time
}

// List is a relationship to some resources of a draft.
type List struct {
	Name string
	To   []Resource
}

// Stored returns the resource of a record that has its own id.
func Stored(record schema.Record) Resource { return Resource{ID: record.Head().ID, Record: record} }

// Draft returns the JSON:API document that a hook is sent. It has the stored attributes that a read-only integration
// sees, without those that are null. It has no links, as most would lead nowhere yet. That makes it a fifth of a webhook's size.
func Draft(data Resource, included []Resource) []byte {
	out := data.append(append(make([]byte, 0, 6<<10), `{"data":`...))
	out = append(out, `,"included":[`...)
	for _, r := range included {
		out = r.append(comma(out))
	}
	out = append(out, ']')
	return append(data.appendMeta(out), '}')
}

// comma goes before any member but the first.
func comma(out []byte) []byte {
	if last := out[len(out)-1]; last == '{' || last == '[' {
		return out
	}
	return append(out, ',')
}

func key(out []byte, name string) []byte {
	return append(append(append(comma(out), '"'), name...), `":`...)
}

func text(out []byte, value string) []byte {
	if !strings.ContainsFunc(value, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return append(append(append(out, '"'), value...), '"')
	}
	quoted, _ := json.Marshal(value) // A string cannot fail.
	return append(out, quoted...)
}

func identify(out []byte, typ, id string) []byte {
	return text(key(text(key(append(out, '{'), "type"), typ), "id"), id)
}

func (r Resource) append(out []byte) []byte {
	kind := r.Record.Kind()
	out = append(key(identify(out, kind.Type, r.ID), "attributes"), '{')
	for _, f := range kind.Fields {
		if f.Shown && f.Readers.Has(schema.Reader) {
			out = appendAttribute(out, f, f.ShownTo(schema.Reader, r.Record))
		}
	}
	out = append(key(append(out, '}'), "relationships"), '{')
	for _, f := range kind.Fields {
		if to := f.Relationship; to != nil && !to.Many && len(to.Targets) == 1 && f.Text(r.Record) != "" {
			out = append(identify(append(key(out, to.Name), `{"data":`...), to.Targets[0].Type, f.Text(r.Record)), "}}"...)
		}
	}
	for _, list := range r.Lists {
		out = append(key(out, list.Name), `{"data":[`...)
		for _, to := range list.To {
			out = append(identify(comma(out), to.Record.Kind().Type, to.ID), '}')
		}
		out = append(out, "]}"...)
	}
	return append(r.appendMeta(append(out, '}')), '}')
}

func appendAttribute(out []byte, f *schema.Field, value any) []byte {
	switch v := value.(type) {
	case nil:
		if f.Name == "metadata" {
			return append(key(out, f.Name), "{}"...)
		}
		return out
	case int64:
		return strconv.AppendInt(key(out, f.Name), v, 10)
	case string:
		if f.Type != schema.JSON {
			return text(key(out, f.Name), v)
		}
	case bool:
		return strconv.AppendBool(key(out, f.Name), v)
	}
	return append(key(out, f.Name), f.Encode(value)...)
}

func (r Resource) appendMeta(out []byte) []byte {
	if r.Installment == 0 {
		return out
	}
	out = strconv.AppendInt(key(append(key(out, "meta"), '{'), "installment"), r.Installment, 10)
	return append(text(key(out, "scheduled_at"), schema.FormatTime(r.ScheduledAt)), '}')
}
