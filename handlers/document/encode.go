package document

import (
	"encoding/json"
	"strconv"
	"strings"

	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/graph"
)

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
		if !asItIs[text[i]] {
			e.marshal(text)
			return
		}
	}
	e.out = append(append(append(e.out, '"'), text...), '"')
}

// asItIs has the bytes that encoding/json never escapes.
var asItIs = func() (plain [256]bool) {
	for b := ' '; b <= '~'; b++ {
		plain[b] = !strings.ContainsRune(`"\<>&`, b)
	}
	return plain
}()

func (e *encoder) marshal(value any) {
	text, err := json.Marshal(value)
	e.out = append(e.out, text...)
	if e.err == nil {
		e.err = err
	}
}

// member starts a member of an object, which opens before its first.
func (e *encoder) member(count *int, object, key string) {
	if *count == 0 {
		e.raw(`,"`, object, `":{`, key[1:])
	} else {
		e.out = append(e.out, key...)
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
	members := sortedMembers()[record.Kind()]
	e.identify(record)
	e.attributes(record, members.attributes)
	self := e.opened(e.URL(record))
	e.relationships(record, members.relationships, self)
	e.raw(`,"links":{"self":`, self, `"},"meta":{"mode":"`, e.mode(), `","organization_id":`)
	e.text(e.Site.OrganizationID)
	e.raw(`,"version":`, strconv.FormatInt(record.Head().Version, 10), "}}")
}

func (e *encoder) attributes(record schema.Record, all []attributeMember) {
	handle, count := schema.HandleOf(record), 0
	for i := range all {
		if a := &all[i]; e.showsAttribute(e.graph, record, &a.Attribute) {
			e.member(&count, "attributes", a.key)
			e.attribute(a, record, &handle)
		}
	}
	e.close(count)
}

// attribute writes stored texts and the forms of an amount without making a value first, as they are most of an order.
func (e *encoder) attribute(a *attributeMember, record schema.Record, handle *schema.Handle) {
	switch {
	case a.amount != nil:
		e.amount(a, record)
	case !a.plainText:
		e.value(e.valueOf(e.graph, &a.Attribute, record))
	case handle.Text(a.Field) == "":
		e.raw("null")
	default:
		e.text(handle.Text(a.Field))
	}
}

func (e *encoder) amount(a *attributeMember, record schema.Record) {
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

func (e *encoder) relationships(record schema.Record, all []relationshipMember, self string) {
	count := 0
	for i := range all {
		r := &all[i]
		if !e.showsRelationship(e.graph, record, r.Relationship) {
			continue
		}
		e.member(&count, "relationships", r.key)
		if related, included := e.graph.Linked(record, r.Relationship); included || r.Absent {
			e.linkage(r.Relationship, related)
		}
		e.raw(`"links":{"related":`, self, r.afterRelated, self, r.afterSelf)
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
