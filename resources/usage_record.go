package resources

import (
	"time"

	"rondo/resources/schema"
)

// UsageRecord is some use of a metered item. It commits together with the item's unbilled usage, which a run then takes.
type UsageRecord struct {
	schema.Base
	Quantity   int64     `attr:"quantity" write:"admin" rule:"required,max=1000000000"`
	OccurredAt time.Time `attr:"occurred_at" write:"admin"`
	ItemID     string    `rel:"order_subscription_item>order_subscription_items" write:"admin,once" rule:"required"`
	// Key is the item and the reference, if there is one.
	Key string `db:"key"`
}

// UsageRecords declares UsageRecord.
var UsageRecords = schema.Declare[*UsageRecord](schema.Kind{
	Type:  "usage_records",
	About: "Some use of a metered item, billed by its next run. A repeat with the same reference is answered with the first.",
	Ops:   schema.Browse | schema.Create, Customers: schema.Browse,
	PartOf: "order_subscription_item", Summed: "quantity",
	Indexes: []schema.Index{schema.Unique("key"), schema.By("order_subscription_item_id")},
})

// Kind implements schema.Record.
func (*UsageRecord) Kind() *schema.Kind { return UsageRecords }

// UsageKey returns the Key of a record.
func UsageKey(itemID, reference string) string {
	if reference == "" {
		return ""
	}
	return itemID + " " + reference
}
