package document

import (
	"slices"
	"strings"
	"sync"

	"rondo/resources/schema"
)

// members are the attributes and relationships of a kind, by name, as encoding/json would order them.
// Each has the JSON that is the same in every record.
type members struct {
	attributes    []attributeMember
	relationships []relationshipMember
}

type attributeMember struct {
	Attribute
	key string
	// plainText is true for a stored text without a mask.
	plainText bool
}

type relationshipMember struct {
	*schema.Relationship
	// afterRelated and afterSelf follow the record's own URL in the two links.
	key, afterRelated, afterSelf string
}

var sortedMembers = sync.OnceValue(func() map[*schema.Kind]members {
	all := map[*schema.Kind]members{}
	for _, kind := range shownKinds() {
		all[kind] = membersOf(kind)
	}
	return all
})

func membersOf(kind *schema.Kind) (m members) {
	for _, a := range Attributes(kind) {
		f := a.Field
		m.attributes = append(m.attributes, attributeMember{
			Attribute: a, key: `,"` + a.Name + `":`,
			plainText: f != nil && f.Type == schema.String && !f.Masked && !f.QueryMasked,
		})
	}
	for _, r := range kind.Followable() {
		m.relationships = append(m.relationships, relationshipMember{
			Relationship: r, key: `,"` + r.Name + `":{`, afterRelated: "/" + r.Name + `","self":`, afterSelf: "/relationships/" + r.Name + `"}}`,
		})
	}
	slices.SortFunc(m.attributes, func(a, b attributeMember) int { return strings.Compare(a.Name, b.Name) })
	slices.SortFunc(m.relationships, func(a, b relationshipMember) int { return strings.Compare(a.Name, b.Name) })
	return m
}
