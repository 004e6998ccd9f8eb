package resources

import "rondo/resources/schema"

// MaxTags is the most tags on one record.
const MaxTags = 50

// Tag is a merchant's label for subscriptions, orders and customers.
type Tag struct {
	schema.Base
	Name string `attr:"name" write:"admin" rule:"required,tag,max=50"`
}

// Tags declares Tag.
var Tags = schema.Declare[*Tag](schema.Kind{
	Type:    "tags",
	About:   "A label for subscriptions, orders and customers, kept in lower case. Customers never see it.",
	Ops:     schema.All,
	Indexes: []schema.Index{schema.Unique("name")},
})

// Kind implements schema.Record.
func (*Tag) Kind() *schema.Kind { return Tags }

// Tagging puts a tag on a record. One whose tag is deleted counts for nothing, and stays until its record is tagged again.
type Tagging struct {
	schema.Base
	OwnerID string `rel:"taggable>order_subscriptions|orders|customers" gone:"delete"`
	TagID   string `rel:"tag>tags"`
}

// Taggings declares Tagging.
var Taggings = schema.Declare[*Tagging](schema.Kind{Type: "taggings", Indexes: []schema.Index{schema.Unique("taggable_id", "tag_id"), schema.By("tag_id")}})

// Kind implements schema.Record.
func (*Tagging) Kind() *schema.Kind { return Taggings }

// Retag is what a request asks of a record's tags: a whole new list, and then names to add and to remove.
type Retag struct {
	TagIDs     *[]string `input:"tags" rel:"tags>tags" write:"admin"`
	AddTags    string    `input:"_add_tags" write:"admin" rule:"max=5000"`
	RemoveTags string    `input:"_remove_tags" write:"admin" rule:"max=5000"`
}

// Taggable is a record that can have tags.
type Taggable interface {
	schema.Record
	Retagging() Retag
}

// Retagging implements Taggable.
func (r Retag) Retagging() Retag { return r }
