package handlers

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/google/jsonapi"

	"rondo/handlers/document"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// maxProblems bounds an answer, however many bad names a body has.
const maxProblems = 100

// maxListed is the most ids in a to-many relationship that a request sets.
const maxListed = 100

func (c *call) body() ([]byte, error) {
	if media := c.Header.Get("Content-Type"); media != "" && !isJSON(media) {
		return nil, problem.New(problem.UnsupportedMedia, "the Content-Type must be %s or application/json, not %q", jsonapi.MediaType, problem.Clip(media))
	}
	return readBody(c.Request)
}

// decoder reads one resource object. A name that cannot be written is refused
// at once. A value of the wrong type travels on in the edit, to be reported
// together with the other bad values.
type decoder struct {
	edit    service.Edit
	refused problem.List
}

func decode(kind *schema.Kind, id string, body []byte) (service.Edit, error) {
	d := &decoder{edit: service.Edit{Kind: kind, ID: id, Values: map[*schema.Field]any{}}}
	top, err := parseObject(body)
	if err != nil {
		return d.edit, err
	}
	data, _ := top.member("data")
	if err := checkIdentity(data, kind, id); err != nil {
		return d.edit, err
	}
	if included := top["included"]; !isNull(included) && string(bytes.Join(bytes.Fields(included), nil)) != "[]" {
		d.edit.Problems.Add(problem.New(problem.Validation, "a request cannot carry included records; send each in a request of its own").Under("/included"))
	}
	for _, name := range slices.Sorted(maps.Keys(data)) {
		switch name {
		case "type", "id", "links", "meta":
		case "attributes":
			d.each(data, name, d.attribute)
		case "relationships":
			d.each(data, name, d.relationship)
		default:
			d.stray(name)
		}
	}
	return d.edit, d.refused.Err()
}

func checkIdentity(data object, kind *schema.Kind, id string) error {
	switch typ := data.text("type"); {
	case data == nil:
		return problem.New(problem.BadRequest, `the body needs a resource object, such as {"data":{"type":%q,"attributes":{}}}`, kind.Type).Under("/data")
	case typ == "":
		return problem.New(problem.BadRequest, "data.type is missing; it must be %q", kind.Type).Under("/data/type")
	case typ != kind.Type:
		return problem.New(problem.TypeMismatch, "data.type is %q, but this route takes %q", problem.Clip(typ), kind.Type).Under("/data/type")
	case id == "" && !isNull(data["id"]):
		return problem.New(problem.Forbidden, "the server chooses the id of a new record; keep your own in reference").Under("/data/id")
	case id != "" && data.text("id") == "":
		return problem.New(problem.BadRequest, "data.id is missing, or is not a string; it must be the id in the URL, %q", problem.Clip(id)).Under("/data/id")
	case data.text("id") != id:
		return problem.New(problem.KeyNotInURL, "data.id must be the id in the URL, %q", problem.Clip(id)).Under("/data/id")
	}
	return nil
}

// stray ignores a member that JSON:API does not define, as the specification asks. It refuses
// a misplaced field and a misspelt section, since the caller would take their change for saved.
func (d *decoder) stray(name string) {
	kind := d.edit.Kind
	var advice string
	switch f := kind.Field(name); {
	case isAnnotation(name):
		return
	case kind.Relationship(name) != nil || problem.Resembles(name, "relationships"):
		advice = "relationships go under data.relationships"
	case f != nil && f.Writers != 0 || problem.Resembles(name, "attributes"):
		advice = "attributes go under data.attributes"
	default:
		return
	}
	d.refuse(problem.New(problem.ParamNotAllowed, "%q is not a member of a resource object; %s", problem.Clip(name), advice).Under("/data"))
}

// isAnnotation reports whether a name is one of JSON:API's @-members, which can stand anywhere and are never fields.
func isAnnotation(name string) bool { return strings.HasPrefix(name, "@") }

func (d *decoder) refuse(p *problem.Problem) {
	if len(d.refused) < maxProblems {
		d.refused.Add(p)
	}
}

func (d *decoder) each(data object, section string, read func(string, json.RawMessage)) {
	members, ok := data.member(section)
	if !ok {
		d.refuse(problem.New(problem.BadRequest, "data.%s must be an object", section).Under("/data/" + section))
	}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if len(d.refused) < maxProblems && !isAnnotation(name) {
			read(name, members[name])
		}
	}
}

func (d *decoder) attribute(name string, raw json.RawMessage) {
	kind := d.edit.Kind
	if kind.Lacks.Has(name) {
		d.absent(name, raw)
		return
	}
	if kind.Follow(name) != nil && isNull(raw) {
		d.relationship(name, json.RawMessage(`{"data":null}`)) // The SDK clears a relationship this way.
		return
	}
	f := kind.Field(name)
	if f == nil || f.Writers == 0 || f.Relationship != nil {
		reason := "is not an attribute of " + kind.Type
		if slices.ContainsFunc(document.Attributes(kind), func(a document.Attribute) bool { return a.Name == name }) {
			reason = "is read-only"
		} else if kind.Relationship(name) != nil || f != nil && f.Relationship != nil {
			reason = "belongs under data.relationships"
		}
		d.refuse(problem.New(problem.ParamNotAllowed, "%s%s", reason, problem.Hint(name, writable(kind, false))).At(problem.Clip(name)))
		return
	}
	value, err := document.ValueOf(f, raw)
	if err != nil {
		d.edit.Problems.Add(problem.Invalid(name, "%v", err))
		return
	}
	d.edit.Values[f] = value
}

func (d *decoder) relationship(name string, raw json.RawMessage) {
	kind := d.edit.Kind
	r := kind.Follow(name)
	wrapper, _ := object{name: raw}.member(name)
	if r != nil && r.Absent {
		d.absent(name, wrapper["data"])
		return
	}
	if r == nil || kind.Field(r.Local).Writers == 0 {
		reason := "is read-only"
		if r == nil {
			reason = "is not a relationship of " + kind.Type
		}
		name = problem.Clip(name)
		d.refuse(problem.New(problem.ParamNotAllowed, "%s%s", reason, problem.Hint(name, writable(kind, true))).
			At(name).Under("/data/relationships/" + pointerEscaper.Replace(name)))
		return
	}
	if r.Many {
		d.list(r, wrapper["data"])
		return
	}
	linkage, ok := wrapper.member("data")
	switch types := schema.Catalog(r.Targets).Types(); {
	case ok && linkage == nil && wrapper["data"] != nil:
		d.edit.Values[kind.Field(r.Local)] = nil
	case linkage.text("id") == "" || linkage.text("type") == "":
		d.edit.Problems.Add(problem.Invalid(name, `must be {"data":{"type":%q,"id":"…"}} or {"data":null}`, types[0]))
	// The SDK also names a gateway by the family, payment_gateways.
	case !slices.Contains(types, linkage.text("type")) && linkage.text("type") != name+"s":
		d.refuse(problem.New(problem.TypeMismatch, "takes %s, not %q", strings.Join(types, " or "), problem.Clip(linkage.text("type"))).At(name))
	default:
		d.edit.Values[kind.Field(r.Local)] = linkage.text("id")
	}
}

// list reads a to-many relationship, which replaces the one that the record has.
func (d *decoder) list(r *schema.Relationship, data json.RawMessage) {
	var linkages []object
	var ids []string
	f, typ := r.Owner.Field(r.Local), r.Targets[0].Type
	err := json.Unmarshal(data, &linkages)
	for _, linkage := range linkages {
		if ids = append(ids, linkage.text("id")); linkage.text("type") != typ || linkage.text("id") == "" {
			err = errors.New("not a linkage")
		}
	}
	if d.edit.Values[f] = nil; err != nil || len(ids) > maxListed {
		d.edit.Problems.Add(problem.Invalid(r.Name, `must be {"data":[{"type":%q,"id":"…"}]}, with at most %d`, typ, maxListed))
	} else if len(ids) > 0 {
		text, _ := json.Marshal(slices.Compact(slices.Sorted(slices.Values(ids)))) // Strings cannot fail.
		d.edit.Values[f] = string(text)
	}
}

func writable(kind *schema.Kind, relationships bool) []string {
	var names []string
	for _, f := range slices.Concat(kind.Fields, kind.Inputs) {
		if f.Writers != 0 && (f.Relationship != nil) == relationships {
			names = append(names, f.PublicName())
		}
	}
	return names
}
