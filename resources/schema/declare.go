package schema

import (
	"reflect"
	"slices"
	"strings"
	"time"
)

var (
	writers = map[string]Role{"": 0, "admin": Admin, "customer": Admin | Customer, "shopper": Admin | Shoppers}
	readers = map[string]Role{"": Everyone, "admin": Admin, "staff": Staff, "owner": Admin | Customer, "payer": Admin | Shoppers, "nobody": 0}
)

// Declare completes a kind from the tags of its struct. Like regexp.MustCompile,
// it panics on a mistake in the source, which any run of the program then shows.
func Declare[T Record](kind Kind) *Kind {
	k := &kind
	k.goType = reflect.TypeFor[T]().Elem()
	k.byName = map[string]*Field{}
	k.walk(k.goType, nil)
	k.Relationships = append(k.Relationships, k.Related...)
	for _, r := range k.Relationships {
		r.Owner = k
	}
	for _, index := range k.Indexes {
		for _, name := range index.Fields {
			k.require(k.Field(name) != nil, "an index names "+name)
		}
	}
	k.require(k.PartOf == "" || k.Relationship(k.PartOf) != nil, "PartOf names "+k.PartOf)
	return k
}

func (k *Kind) require(ok bool, mistake string) {
	if !ok {
		panic("schema: bad declaration of " + k.Type + ": " + mistake)
	}
}

// walk declares the tagged fields of a struct, and of the untagged structs in it.
func (k *Kind) walk(typ reflect.Type, path []int) {
	for i := range typ.NumField() {
		member, index := typ.Field(i), append(slices.Clone(path), i)
		switch {
		case member.Tag != "":
			k.declare(member, index)
		case member.Type.Kind() == reflect.Struct:
			k.walk(member.Type, index)
		}
	}
}

func (k *Kind) declare(member reflect.StructField, index []int) {
	tag := member.Tag
	f := &Field{GoType: member.Type, Type: typeOf(member.Type), kind: k, index: index, spot: spotOf(k.goType, index)}
	writer, once, _ := strings.Cut(tag.Get("write"), ",")
	var knownWriter, knownReader bool
	f.Writers, knownWriter = writers[writer]
	f.Readers, knownReader = readers[tag.Get("read")]
	f.Once = once == "once"
	k.require(knownWriter && knownReader, member.Name+" names an unknown role")

	f.Name = tag.Get("attr") + tag.Get("db") + tag.Get("input")
	f.Shown = tag.Get("attr") != ""
	if secret := tag.Get("secret"); secret != "" {
		k.require(f.Type == JSON || f.Type == String && secret == "text", member.Name+" cannot be secret in that way")
		f.Secret, k.Secrets = strings.Split(secret, ","), append(k.Secrets, f)
	}
	f.Personal = Erasure(tag.Get("personal"))
	k.require(slices.Contains([]Erasure{"", Cleared, Blanked, Readdressed}, f.Personal), member.Name+" is erased in an unknown way")
	f.Squeezed = tag.Get("squeeze") != ""
	if f.Squeezed {
		k.require(f.Type == String && !f.Shown && k.Squeezed == nil, member.Name+" cannot be squeezed")
		k.Squeezed = f
	}
	f.Masked, f.QueryMasked = tag.Get("mask") == "url", tag.Get("mask") == "query"
	k.require((f.Masked || f.QueryMasked) == (tag.Get("mask") != ""), member.Name+" has an unknown mask")
	if name, types, ok := strings.Cut(tag.Get("rel"), ">"); ok {
		f.Name = name + "_id"
		f.Relationship = &Relationship{
			Name: name, Local: f.Name, Foreign: "id", Gone: Gone(tag.Get("gone")), types: strings.Split(types, "|"),
			Many: f.Type == JSON,
		}
		k.Relationships = append(k.Relationships, f.Relationship)
	}
	k.require(f.Name != "" && k.byName[f.Name] == nil, member.Name+" has no name of its own")
	k.byName[f.Name] = f

	var err error
	f.Rules, err = parseRules(f, tag.Get("rule"))
	k.require(err == nil, member.Name+" has an unknown rule")
	if text := tag.Get("default"); text != "" {
		f.Default, err = f.Parse(text)
		k.require(err == nil, member.Name+" has a default of another type")
	}
	if tag.Get("input") != "" {
		k.Inputs = append(k.Inputs, f)
	} else {
		k.Fields = append(k.Fields, f)
	}
}

func typeOf(typ reflect.Type) Type {
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	switch {
	case typ == reflect.TypeFor[time.Time]():
		return Time
	case typ == reflect.TypeFor[Object]():
		return JSON
	case typ.Kind() == reflect.String:
		return String
	case typ.Kind() == reflect.Int64:
		return Int
	case typ.Kind() == reflect.Bool:
		return Bool
	default:
		return JSON
	}
}
