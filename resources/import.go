package resources

import (
	"encoding/json"

	"rondo/resources/schema"
)

// ImportOptions say how to read a file of subscriptions, and what to do with it.
type ImportOptions struct {
	MarketCode string            `attr:"market_code" write:"admin"`
	Map        map[string]string `attr:"map" write:"admin" rule:"max=10000"`
	DateOrder  string            `attr:"date_order" write:"admin" rule:"oneof=dmy|mdy"`
	TimeZone   string            `attr:"time_zone" write:"admin"`
	Overdue    string            `attr:"overdue" write:"admin" rule:"oneof=run|skip"`
	DryRun     bool              `attr:"dry_run" write:"admin"`
	SkipErrors bool              `attr:"skip_errors" write:"admin"`
	From       string            `attr:"from" write:"admin" rule:"oneof=rondo|woocommerce|stripe|recharge|shopify"`
	CheckCards bool              `attr:"check_cards" write:"admin"`
	// PaymentMethods names the shop's payment method for each of a file's.
	PaymentMethods map[string]string `attr:"payment_method_map" write:"admin" rule:"max=10000"`
}

// Import is one load of subscriptions through the API.
type Import struct {
	schema.Base
	ResourceType string `attr:"resource_type" write:"admin" rule:"required,oneof=order_subscriptions"`
	// Format only matters for xlsx, whose inputs are base64. The others are told from their content.
	Format string `attr:"format" write:"admin" rule:"oneof=json|jsonl|csv|xlsx"`
	ImportOptions
	Status    string              `attr:"status" default:"completed" rule:"oneof=completed"`
	Rows      int64               `attr:"inputs_size"`
	Made      int64               `attr:"processed_count"`
	Existing  int64               `attr:"existing_count"`
	Faults    int64               `attr:"errors_count"`
	ErrorsLog map[string][]string `attr:"errors_log" read:"admin"`
	Warnings  []string            `attr:"warnings"`
	Layout    string              `attr:"layout"`
	Pending   int64               `attr:"pending_count"`
	// Markets is the limit of whoever made it.
	Markets MarketLimit `db:"markets"`

	// Inputs is left out to read Stripe's API.
	Inputs    json.RawMessage `input:"inputs" write:"admin"`
	Customers json.RawMessage `input:"customers" write:"admin"`
	// Preview and Summary are known only to the import's own request, and the first only to a dry run.
	Preview []string
	Summary *ImportSummary
}

// Imports declares Import.
var Imports = schema.Declare[*Import](schema.Kind{
	Type:  "imports",
	About: "A load of existing subscriptions. inputs is a list of rows, or a file's text; with from stripe and no inputs, Stripe is read. It is done when the request is answered.",
	Ops:   schema.Browse | schema.Create | schema.Delete,
	Computed: []schema.Computed{
		schema.Compute("preview", func(i *Import) []string { return i.Preview }),
		schema.Compute("summary", func(i *Import) *ImportSummary { return i.Summary }),
		schema.Compute("warnings_count", func(i *Import) int64 { return int64(len(i.Warnings)) }),
	},
})

// Kind implements schema.Record.
func (*Import) Kind() *schema.Kind { return Imports }
