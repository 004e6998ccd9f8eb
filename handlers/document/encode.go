package document

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"sync"

	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/graph"
)

// members are the attributes and relationships of a kind, by name, as encoding/json would order them.
type members struct {
	attributes    []Attribute
	relationships []*schema.Relationship
}

var sortedMembers = sync.OnceValue(func() map[*schema.Kind]members {
	all := map[*schema.Kind]members{}
	for _, kind := range shownKinds() {
		all[kind] = members{
			slices.SortedFunc(slices.Values(Attributes(kind)), func(a, b Attribute) int { return strings.Compare(a.Name, b.Name) }),
			slices.SortedFunc(slices.Values(kind.Followable()), func(a, b *schema.Relationship) int { return strings.Compare(a.Name, b.Name) }),
		}
	}
	return all
})

// encoder writes the bytes that encoding/json makes of Writer.node, without building that. It keeps its first error.
type encoder struct {
	Writer
	graph *graph.Graph
	out   []byte
	err   error
}

func (e *encoder) raw(texts ...string) {
	for _, text := range texts {
		e.out = append(e.out, text...)
	}
}

func (e *encoder) value(value any) {
	switch v := value.(type) {
	case nil:
		e.raw("null")
	case struct{}:
		e.raw("{}")
	case string:
		e.text(v)
	case json.Number:
		e.raw(string(v))
	case int64:
		e.out = strconv.AppendInt(e.out, v, 10)
	case bool:
		e.out = strconv.AppendBool(e.out, v)
	default:
		e.marshal(value)
	}
}

func (e *encoder) text(text string) {
	for i := range len(text) {
		if b := text[i]; b < ' ' || b > '~' || b == '"' || b == '\\' || b == '<' || b == '>' || b == '&' {
			e.marshal(text)
			return
		}
	}
	e.raw(`"`, text, `"`)
}

func (e *encoder) marshal(value any) {
	text, err := json.Marshal(value)
	e.out = append(e.out, text...)
	if e.err == nil {
		e.err = err
	}
}

// member starts a member of an object, which opens before its first.
func (e *encoder) member(count *int, object, name string) {
	if *count == 0 {
		e.raw(`,"`, object, `":{"`, name, `":`)
	} else {
		e.raw(`,"`, name, `":`)
	}
	*count++
}

func (e *encoder) close(count int) {
	if count > 0 {
		e.raw("}")
	}
}

func (e *encoder) identify(record schema.Record) {
	e.raw(`{"type":"`, record.Kind().Type, `"`)
	if id := record.Head().ID; id != "" {
		e.raw(`,"id":`)
		e.text(id)
	}
}

func (e *encoder) record(record schema.Record) {
	record = e.shown(record)
	kind, count := record.Kind(), 0
	e.identify(record)
	attributes := sortedMembers()[kind].attributes
	for i := range attributes {
		if attribute := &attributes[i]; e.showsAttribute(e.graph, record, attribute) {
			e.member(&count, "attributes", attribute.Name)
			e.attribute(attribute, record)
		}
	}
	e.close(count)
	self := e.opened(e.URL(record))
	e.relationships(record, self)
	e.raw(`,"links":{"self":`, self, `"},"meta":{"mode":"`, e.mode(), `","organization_id":`)
	e.text(e.Site.OrganizationID)
	e.raw(`,"version":`, strconv.FormatInt(record.Head().Version, 10), "}}")
}

// attribute writes the forms of an amount without making them first, as they are half of an order.
func (e *encoder) attribute(a *Attribute, record schema.Record) {
	if a.amount == nil {
		e.value(e.valueOf(e.graph, a, record))
		return
	}
	switch cents, currency, set := a.amount(record); {
	case !set:
		e.raw("null")
	case a.GoType == numberType:
		e.out = money.AppendMajor(e.out, cents, currency)
	default:
		e.out = append(money.AppendFormat(append(e.out, '"'), cents, currency), '"')
	}
}

// opened returns a text as JSON, without its closing quote.
func (e *encoder) opened(text string) string {
	start := len(e.out)
	e.text(text)
	opened := string(e.out[start : len(e.out)-1])
	e.out = e.out[:start]
	return opened
}

func (e *encoder) relationships(record schema.Record, self string) {
	kind, count := record.Kind(), 0
	for _, r := range sortedMembers()[kind].relationships {
		if !e.showsRelationship(e.graph, record, r) {
			continue
		}
		e.member(&count, "relationships", r.Name)
		e.raw("{")
		if related, included := e.graph.Linked(record, r); included || r.Absent {
			e.linkage(r, related)
		}
		e.raw(`"links":{"related":`, self, "/", r.Name, `","self":`, self, "/relationships/", r.Name, `"}}`)
	}
	e.close(count)
}

func (e *encoder) linkage(r *schema.Relationship, related []schema.Record) {
	identifier := func(record schema.Record) {
		e.identify(record)
		e.raw("}")
	}
	e.raw(`"data":`)
	switch {
	case r.Many:
		e.list(related, identifier)
	case len(related) > 0:
		identifier(related[0])
	default:
		e.raw("null")
	}
	e.raw(",")
}

func (e *encoder) list(records []schema.Record, each func(schema.Record)) {
	e.raw("[")
	for i := 0; i < len(records) && e.err == nil; i++ {
		if i > 0 {
			e.raw(",")
		}
		each(records[i])
	}
	e.raw("]")
}

// document writes a whole one, and has each of its records written by a function.
func (e *encoder) document(frame Frame, each func(schema.Record)) {
	e.raw(`{"data":`)
	switch primary := e.graph.Primary; {
	case frame.Many:
		e.list(primary, each)
	case len(primary) > 0:
		each(primary[0])
	default:
		e.raw("null")
	}
	if len(e.graph.Included) > 0 {
		e.raw(`,"included":`)
		e.list(e.graph.Included, each)
	}
	if frame.Links != nil {
		e.raw(`,"links":`)
		e.marshal(frame.Links)
	}
	if frame.Meta != nil {
		e.raw(`,"meta":`)
		e.marshal(frame.Meta)
	}
	e.raw("}")
}
