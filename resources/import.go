package resources

import (
	"cmp"
	"encoding/json"
	"time"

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

	Inputs json.RawMessage `input:"inputs" write:"admin" rule:"required"`
	// Preview is known only to the request of a dry run.
	Preview []string
}

// Imports declares Import.
var Imports = schema.Declare[*Import](schema.Kind{
	Type:  "imports",
	About: "A load of existing subscriptions. inputs is a list of rows, or a file's text. It is done when the request is answered.",
	Ops:   schema.Browse | schema.Create | schema.Delete,
	Computed: []schema.Computed{
		schema.Compute("preview", func(i *Import) []string { return i.Preview }),
		schema.Compute("warnings_count", func(i *Import) int64 { return int64(len(i.Warnings)) }),
	},
})

// Kind implements schema.Record.
func (*Import) Kind() *schema.Kind { return Imports }

// Carry sets the schedule of a subscription that has run elsewhere. With a zero anchor
// it counts from starts_at if the next run is one of those dates, and else from that run.
func (s *Subscription) Carry(m *SubscriptionModel, anchor time.Time, skipOverdue bool, now time.Time) error {
	s.Anchor = cmp.Or(anchor, s.StartsAt, s.NextRunAt)
	s.StartsAt = cmp.Or(s.StartsAt, Earliest(s.NextRunAt, now))
	if anchor.IsZero() {
		if err := s.CountFromNextRun(m); err != nil {
			return err
		}
	}
	dates, err := s.dates(m)
	if err != nil {
		return err
	}
	through := cmp.Or(s.PaidThroughAt, s.NextRunAt)
	switch s.CountedIn = dates.Zone.String(); {
	case s.Status != Active && s.NextRunAt.Before(now):
	case s.NextRunAt.Before(now) && skipOverdue:
		s.catchUp(dates, now)
	case s.NextRunAt.Before(now) && dates.Latest(now).After(s.NextRunAt):
		s.runOn(dates, dates.Latest(now))
	case anchor.IsZero():
		s.runOn(dates, s.NextRunAt)
	}
	if s.Period, err = s.NextPeriod(m); s.StartsAt.Before(through) {
		s.PaidThroughAt = through
	}
	return err
}
