package resources

import "rondo/resources/schema"

// Attachment is a merchant's note or link.
type Attachment struct {
	schema.Base
	Name        string `attr:"name" write:"admin" rule:"required"`
	Description string `attr:"description" write:"admin" rule:"max=10000"`
	URL         string `attr:"url" write:"admin" rule:"url"`
	OwnerID     string `rel:"attachable>order_subscriptions|orders|customers" write:"admin,once" rule:"required" gone:"delete"`
}

// Attachments declares Attachment.
var Attachments = schema.Declare[*Attachment](schema.Kind{
	Type:    "attachments",
	About:   "A merchant's note or link on a subscription, an order or a customer. Customers never see it.",
	Ops:     schema.All,
	Indexes: []schema.Index{schema.By("attachable_id")},
})

// Kind implements schema.Record.
func (*Attachment) Kind() *schema.Kind { return Attachments }

func attachments() *schema.Relationship {
	return schema.HasMany("attachments", "attachments", "attachable_id")
}
