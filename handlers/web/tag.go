package web

import (
	"cmp"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

func (v *visit) tagsPanel(s *resources.Subscription) panel {
	own := all[*resources.Tag](v, store.Related{Field: "id", Kind: resources.Taggings, Foreign: "tag_id", Where: store.Eq("taggable_id", s.ID)})
	f := v.editor("tags", "Tags", s).about("Customers never see tags.")
	if len(own) > 0 {
		s.TagIDs = new(schema.IDsOf(own))
		f.choose("tags_id", named(own, "name")).last().Label = "Keep these"
	}
	f.ask("_add_tags").last().Type = "text"
	names := pluck(own, func(tag *resources.Tag) string { return tag.Name })
	return panel{Title: "Tags", Edit: f, Lines: []string{cmp.Or(strings.Join(names, ", "), "None")}}
}
