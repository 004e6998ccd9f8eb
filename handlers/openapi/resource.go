package openapi

import (
	"slices"

	"rondo/handlers/document"
	"rondo/resources/schema"
)

// resource is a record as an answer shows it.
func (d description) resource(kind *schema.Kind) object {
	return d.named(kind.Type, func() object {
		attributes, relationships := object{}, object{}
		for _, a := range document.Attributes(kind) {
			attributes[a.Name] = shown(a)
		}
		for _, r := range kind.Followable() {
			relationships[r.Name] = ref("to_one")
			if r.Many {
				relationships[r.Name] = ref("to_many")
			}
		}
		resource := closed(object{
			"type": d.typeOf(kind), "id": text(), "attributes": closed(attributes), "relationships": closed(relationships),
			"links": ref("self_link"), "meta": ref("meta"),
		}, "type", "id", "links", "meta")
		resource["description"] = kind.About
		return resource
	})
}

func (d description) typeOf(kinds ...*schema.Kind) object {
	return d.named(nameOf(kinds)+"_type", func() object { return enum(schema.Catalog(kinds).Types()...) })
}

func shown(a document.Attribute) object {
	s := ofType(a.GoType)
	if a.Field != nil && a.Field.Rules.OneOf != nil {
		s = choice(a.Field)
	}
	if a.Nullable {
		return nullable(s)
	}
	return s
}

// choice has a title so that a generator gives its class one plain name.
func choice(f *schema.Field) object {
	s := enum(f.Rules.OneOf...)
	s["title"] = f.Name
	return s
}

// request is the body of a Create or an Update.
func (d description) request(kind *schema.Kind, op schema.Op) object {
	creates := op == schema.Create
	attributes, relationships := section{properties: object{}}, section{properties: object{}}
	for _, f := range slices.Concat(kind.Fields, kind.Inputs) {
		switch required := creates && f.Rules.Required; {
		case f.Writers == 0 || f.Once && !creates:
		case f.Relationship != nil:
			relationships.add(f.PublicName(), d.linkage(f.Relationship), required)
		default:
			attributes.add(f.PublicName(), writable(f), required)
		}
	}
	data := object{"type": d.typeOf(kind), "attributes": attributes.closed(), "relationships": relationships.closed()}
	name, identity := kind.Type+"_create", []string{"type"}
	if !creates {
		name, identity = kind.Type+"_update", []string{"type", "id"}
		data["id"] = text()
	}
	return d.named(name, func() object { return closed(object{"data": closed(data, identity...)}, "data") })
}

// section is the attributes or the relationships of a request.
type section struct {
	properties object
	required   []string
}

func (s *section) add(name string, property object, required bool) {
	s.properties[name] = property
	if required {
		s.required = append(s.required, name)
	}
}

func (s *section) closed() object { return closed(s.properties, s.required...) }

// linkage is a relationship as a request sets it.
func (d description) linkage(r *schema.Relationship) object {
	name := nameOf(r.Targets)
	target := func() object { return identifier(d.typeOf(r.Targets...)) }
	if r.Many {
		return d.named(name+"_to_many", func() object { return closed(object{"data": nullable(listOf(target()))}, "data") })
	}
	return d.named(name+"_to_one", func() object {
		data := nullable(target())
		data["title"] = "data"
		return closed(object{"data": data}, "data")
	})
}

func writable(f *schema.Field) object {
	s := ofType(f.GoType)
	switch {
	case f.Rules.OneOf != nil:
		s = choice(f)
	case f.Type == schema.Int:
		s["minimum"], s["maximum"] = f.Rules.Min, f.Rules.Max
	case f.Type == schema.String:
		s["maxLength"] = f.Rules.Max
	}
	if f.Default != nil && s["$ref"] == nil {
		s["description"] = "Starts as " + string(f.Encode(f.Default)) + "."
	}
	if !f.Rules.Required {
		return nullable(s)
	}
	return s
}
