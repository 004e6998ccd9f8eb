package catalogue

import (
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Retag gives a record the tags that an edit asks for. A name to add that is no tag yet becomes one.
func Retag(c *change.Change, record resources.Taggable, edit change.Edit) error {
	ask, id := record.Retagging(), record.Head().ID
	if !edit.Mentions("tags_id") && ask.AddTags == "" && ask.RemoveTags == "" {
		return nil
	}
	c.Touch(record)
	taggings := unit.All[*resources.Tagging](c, "taggable_id", id)
	var tagIDs []string
	for _, tagging := range taggings {
		tagIDs = append(tagIDs, tagging.TagID)
	}
	had := unit.All[*resources.Tag](c, "id", tagIDs...)
	wanted, err := wantedTags(c, had, ask, edit)
	if err != nil {
		return err
	}
	for _, tagging := range taggings {
		if !slices.Contains(wanted, tagging.TagID) {
			c.Delete(tagging)
		}
	}
	for _, tagID := range wanted {
		if !slices.Contains(tagIDs, tagID) {
			c.Insert(&resources.Tagging{OwnerID: id, TagID: tagID})
		}
	}
	if !slices.Equal(wanted, schema.IDsOf(had)) {
		c.Emit(record, "tagged")
	}
	return nil
}

// wantedTags returns their ids, in order.
func wantedTags(c *change.Change, tags []*resources.Tag, ask resources.Retag, edit change.Edit) ([]string, error) {
	field := "_add_tags"
	if edit.Mentions("tags_id") {
		field, tags = "tags", nil
	}
	if ask.TagIDs != nil {
		tags = unit.All[*resources.Tag](c, "id", *ask.TagIDs...)
		for _, id := range *ask.TagIDs {
			if unit.Get[*resources.Tag](c, id) == nil {
				return nil, change.NotFound(resources.Tags, id).At("tags")
			}
		}
	}
	ids, removed, added := schema.IDsOf(tags), tagNames(ask.RemoveTags), tagNames(ask.AddTags)
	c.Fetch(resources.Tags, "name", slices.Concat(added, removed)...)
	for _, name := range slices.DeleteFunc(added, func(name string) bool { return slices.Contains(removed, name) }) {
		tag, err := tagNamed(c, name)
		if err != nil {
			return nil, err
		}
		ids = append(ids, tag.ID)
	}
	gone := schema.IDsOf(unit.All[*resources.Tag](c, "name", removed...))
	ids = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(ids))), func(id string) bool { return slices.Contains(gone, id) })
	if len(ids) > resources.MaxTags {
		return nil, problem.Invalid(field, "a record can have at most %d tags, and this would have %d", resources.MaxTags, len(ids))
	}
	return ids, nil
}

func tagNames(list string) (names []string) {
	for name := range strings.SplitSeq(list, ",") {
		if name = resources.Tags.Field("name").Tidy(name); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// tagNamed finds or makes a tag. Two commits that make the same one conflict on the unique name.
func tagNamed(c *change.Change, name string) (*resources.Tag, error) {
	if tag := unit.First[*resources.Tag](c, "name", name); tag != nil {
		return tag, nil
	}
	if refusal := resources.Tags.Field("name").Check(name); refusal != nil {
		return nil, problem.Invalid("_add_tags", "%q %s", problem.Clip(name), refusal.Detail)
	}
	tag := &resources.Tag{Name: name}
	c.Insert(tag)
	return tag, nil
}
