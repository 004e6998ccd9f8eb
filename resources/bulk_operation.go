package resources

import (
	"slices"
	"strings"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// maxLogged is how many records a bulk operation keeps the errors of.
const maxLogged = 1000

// BulkOperation is one action on many records. Its place in them commits together with their changes.
type BulkOperation struct {
	schema.Base
	Action  string   `attr:"action" write:"admin" rule:"required,oneof=run_now|pause|resume|cancel|skip|retry|reprice_sku|swap_sku|add_plan|change_plan|ask_for_card|delete"`
	Filters Filters  `attr:"filters" write:"admin" read:"admin" rule:"max=65536"`
	IDs     []string `attr:"ids" write:"admin"`
	DryRun  bool     `attr:"dry_run" write:"admin"`

	SKUCode      string    `attr:"sku_code" write:"admin"`
	NewSKUCode   string    `attr:"new_sku_code" write:"admin"`
	Unit         *int64    `attr:"unit_amount_cents" write:"admin"`
	CurrencyCode string    `attr:"currency_code" write:"admin" rule:"currency"`
	StartsAt     time.Time `attr:"starts_at" write:"admin"`
	Reason       string    `attr:"cancellation_reason" write:"admin" rule:"max=1000"`
	PlanID       string    `rel:"subscription_plan>subscription_plans" write:"admin"`
	// Quantity, AddOnIDs and StartsAfter are for add_plan. StartsAfter is a span, which sets StartsAt.
	Quantity    *int64   `attr:"quantity" write:"admin" rule:"min=1,max=1000000"`
	AddOnIDs    []string `rel:"add_on_plans>subscription_plans" write:"admin" rule:"max=3000"`
	StartsAfter string   `attr:"starts_after" write:"admin"`

	Status      string              `attr:"status" default:"pending" rule:"oneof=pending|in_progress|completed"`
	Total       int64               `attr:"total_count"`
	Processed   int64               `attr:"processed_count"`
	Changed     int64               `attr:"changed_count"`
	Errors      int64               `attr:"errors_count"`
	ErrorsLog   map[string][]string `attr:"errors_log"`
	CompletedAt time.Time           `attr:"completed_at"`

	Actor string `db:"actor"`
	// Markets is the limit of whoever made it.
	Markets MarketLimit `db:"markets"`
	// Cursor is the id of the last record that is done.
	Cursor string    `db:"cursor"`
	DueAt  time.Time `db:"due_at"`
}

// BulkOperations declares BulkOperation.
var BulkOperations = schema.Declare[*BulkOperation](schema.Kind{
	Type:    "bulk_operations",
	About:   "One action on many subscriptions, or for add_plan on many customers. Workers apply it to each once. Deleting it stops it.",
	Ops:     schema.Browse | schema.Create | schema.Delete,
	Indexes: []schema.Index{schema.By("due_at")},
})

// Kind implements schema.Record.
func (*BulkOperation) Kind() *schema.Kind { return BulkOperations }

// Derive implements schema.Deriver.
func (b *BulkOperation) Derive() {
	if b.DueAt = AtOnce; b.Status == "completed" {
		b.DueAt = time.Time{}
	}
}

// bulkFields are those that only some actions take.
var bulkFields = []string{
	"sku_code", "new_sku_code", "unit_amount_cents", "currency_code", "starts_at", "starts_after", "cancellation_reason", "subscription_plan_id", "quantity", "add_on_plans_id",
}

// bulkTerms gives each action the fields that it needs, and those that it may have.
var bulkTerms = map[string][2][]string{
	"cancel":      {nil, {"cancellation_reason"}},
	"reprice_sku": {{"sku_code"}, {"unit_amount_cents", "currency_code"}},
	"swap_sku":    {{"sku_code", "new_sku_code"}, {"unit_amount_cents", "currency_code"}},
	"add_plan":    {{"subscription_plan_id"}, {"starts_at", "starts_after", "quantity", "add_on_plans_id"}},
	"change_plan": {{"subscription_plan_id"}, {"sku_code"}},
}

// Validate implements schema.Validator.
func (b *BulkOperation) Validate() error {
	var problems problem.List
	if (len(b.Filters) == 0) == (len(b.IDs) == 0) {
		problems.Add(problem.Invalid("filters", "give either this or ids, and not empty"))
	}
	for name, value := range b.Filters.Values() {
		problems.Add(checkBulkFilter(name, value))
	}
	terms := bulkTerms[b.Action]
	for _, name := range bulkFields {
		f := BulkOperations.Field(name)
		if needed := slices.Contains(terms[0], name); needed && f.Get(b) == nil {
			problems.Add(problem.Invalid(f.PublicName(), "is needed for %s", b.Action))
		} else if !needed && f.Get(b) != nil && !slices.Contains(terms[1], name) && b.Action != "" {
			problems.Add(problem.Invalid(f.PublicName(), "has no meaning for %s", b.Action))
		}
	}
	return problems.Err()
}

// checkBulkFilter refuses a blank value, by itself or in a list, as every text starts with, ends with and holds that.
func checkBulkFilter(name, value string) *problem.Problem {
	isBlank := func(text string) bool { return strings.TrimSpace(text) == "" }
	isList := slices.ContainsFunc([]string{"_in", "_in_or_null", "_any", "_all"}, func(end string) bool { return strings.HasSuffix(name, end) })
	switch {
	case isBlank(value), isList && isBlank(strings.ReplaceAll(value, ",", "")):
		return problem.Invalid("filters", "%s has no value, which could select everything", problem.Clip(name))
	case strings.HasSuffix(name, "_any") && slices.ContainsFunc(strings.Split(value, ","), isBlank):
		return problem.Invalid("filters", "%s has a blank among its values, which could select everything", problem.Clip(name))
	}
	return nil
}

// Subjects returns the kind that the filters and the ids are of.
func (b *BulkOperation) Subjects() *schema.Kind {
	if b.Action == "add_plan" {
		return Customers
	}
	return Subscriptions
}

// Did counts one record. The refusal is nil unless the action failed on it.
func (b *BulkOperation) Did(id string, changed bool, refusal error) {
	b.Status, b.Cursor = "in_progress", id
	b.Processed++
	if changed {
		b.Changed++
	}
	if refusal == nil {
		return
	}
	if b.Errors++; b.ErrorsLog == nil {
		b.ErrorsLog = map[string][]string{}
	}
	if len(b.ErrorsLog) < maxLogged {
		b.ErrorsLog[id] = []string{refusal.Error()}
	}
}

// Complete ends the operation. Filters are tested as it goes, so only now is the total certain.
func (b *BulkOperation) Complete(now time.Time) {
	b.Status, b.CompletedAt, b.Total = "completed", now, b.Processed
}
