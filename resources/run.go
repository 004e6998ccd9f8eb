package resources

import (
	"time"

	"rondo/resources/schema"
)

// RunStatus is how a cycle went.
type RunStatus string

// The statuses of a run. A missed cycle is aborted.
const (
	RunPending    RunStatus = "pending"
	RunInProgress RunStatus = "in_progress"
	RunCompleted  RunStatus = "completed"
	RunFailed     RunStatus = "failed"
	RunAborted    RunStatus = "aborted"
)

// Run is one cycle of a subscription.
type Run struct {
	schema.Base
	Status      RunStatus `attr:"status" rule:"oneof=pending|in_progress|completed|failed|aborted"`
	ScheduledAt time.Time `attr:"scheduled_at"`
	StartedAt   time.Time `attr:"started_at"`
	CompletedAt time.Time `attr:"completed_at"`
	FailedAt    time.Time `attr:"failed_at"`
	// MissedUntil is set on a missed run that stands for every cycle of a long gap. It is the date of the first cycle after those.
	MissedUntil time.Time `attr:"missed_until"`
	ErrorsCount int64     `attr:"errors_count"`
	// ErrorsLog lists messages under their cause, such as "missed" or "unfulfillable".
	ErrorsLog map[string][]string `attr:"errors_log"`

	SubscriptionID string `rel:"order_subscription>order_subscriptions"`
	SourceOrderID  string `rel:"source_order>orders"`
	TargetOrderID  string `rel:"target_order>orders"`
	Cycle          int64  `db:"cycle"`
	// DeclinedAt is when its payment first failed.
	DeclinedAt time.Time `db:"declined_at"`
	// Covers is the end of the period that the run pays for.
	Covers time.Time `db:"covers"`
	// PaysUntil takes its place in a run that is out of turn, and buys a whole period of service all the same.
	PaysUntil time.Time `db:"pays_until"`
	// AnchorBefore is set on a run that a customer asked for early. If that is not paid, the schedule goes back to it.
	AnchorBefore time.Time `db:"anchor_before"`
	// Chosen is true if its date was set by a request, and not by the schedule.
	Chosen bool `db:"chosen"`
	// Counted are the items in its order that have something to count when it is paid.
	Counted []string `db:"counted"`
	// Joined is true if its order is shared, and names another subscription.
	Joined bool `db:"joined"`
	// Ruling is set once the model's before_run_url has been heard, or passed over.
	Ruling *Ruling `db:"ruling" personal:"clear"`
}

// Runs declares Run. The unique index is what holds a cycle to one order.
var Runs = schema.Declare[*Run](schema.Kind{
	Type:  "recurring_order_copies",
	About: "One cycle of a subscription: completed with a target order, failed, or aborted because it was missed or a hook skipped it.",
	Ops:   schema.Browse, Customers: schema.Browse,
	PartOf:   "order_subscription",
	Related:  []*schema.Relationship{events()},
	Computed: []schema.Computed{schema.Constant("reuse_wallet", true)},
	Indexes:  []schema.Index{schema.Unique("order_subscription_id", "cycle"), schema.By("source_order_id"), schema.By("declined_at")},
})

// Kind implements schema.Record.
func (*Run) Kind() *schema.Kind { return Runs }

// Start marks the run as under way.
func (r *Run) Start(now time.Time) { r.Status, r.StartedAt = RunInProgress, now }

// Complete marks the run as done.
func (r *Run) Complete(now time.Time) { r.Status, r.CompletedAt = RunCompleted, now }

// Fail marks the run as failed, and keeps the reason.
func (r *Run) Fail(cause Reason, message string, now time.Time) {
	r.Status, r.FailedAt = RunFailed, now
	if r.ErrorsCount++; cause == PaymentFailed {
		r.DeclinedAt = Earliest(r.DeclinedAt, now)
	}
	r.log(string(cause), message)
}

// Miss marks the cycle as passed without an order.
func (r *Run) Miss(message string) {
	r.Status = RunAborted
	r.log("missed", message)
}

// Skip marks the cycle as passed over at a hook's word.
func (r *Run) Skip() {
	r.Status = RunAborted
	r.log("skipped", "the shop has skipped this cycle")
}

// Skipped reports whether a hook has passed the cycle over.
func (r *Run) Skipped() bool { return r.ErrorsLog["skipped"] != nil }

func (r *Run) log(cause, message string) {
	if r.ErrorsLog == nil {
		r.ErrorsLog = map[string][]string{}
	}
	r.ErrorsLog[cause] = append(r.ErrorsLog[cause], message)
}

// Early reports whether a customer asked for the run before its date.
func (r *Run) Early() bool { return !r.AnchorBefore.IsZero() }
