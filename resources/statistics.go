package resources

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"rondo/resources/schema"
)

// maxReasons is how many different cancellation reasons are told apart.
const maxReasons = 500

// Figures is the state of a shop's subscriptions. It is never stored.
type Figures struct {
	schema.Base
	ByStatus      map[string]int64 `attr:"subscriptions_by_status"`
	PastDue       int64            `attr:"past_due_count"`
	Recurring     map[string]int64 `attr:"monthly_recurring_revenue"`
	Months        []MonthFigures   `attr:"months"`
	StatusReasons map[string]int64 `attr:"cancellations_by_status_reason"`
	Reasons       map[string]int64 `attr:"cancellation_reasons"`
	Failed        int64            `attr:"failed_payments_count"`
	Recovered     int64            `attr:"recovered_payments_count"`

	// Awaiting counts those that have never been paid and are not cancelled. The other two are the parts of ByStatus and Recurring that have never been paid.
	Awaiting          int64            `attr:"awaiting_first_payment_count"`
	AwaitingByStatus  map[string]int64 `attr:"awaiting_first_payment_by_status"`
	AwaitingRecurring map[string]int64 `attr:"awaiting_first_payment_monthly_revenue"`

	revenue, awaited revenue
}

// MonthFigures is how many subscriptions began and ended in one month in UTC.
type MonthFigures struct {
	Month     string `json:"month"`
	New       int64  `json:"new"`
	Cancelled int64  `json:"cancelled"`
}

// Statistics declares Figures.
var Statistics = schema.Declare[*Figures](schema.Kind{Type: "statistics", About: "The state of the shop's subscriptions. Revenue is in each currency's minor unit."})

// Kind implements schema.Record.
func (*Figures) Kind() *schema.Kind { return Statistics }

// Path implements schema.Located.
func (*Figures) Path() string { return "/api/statistics" }

// FiguresRead are the fields of a subscription that Add looks at.
var FiguresRead = []string{
	"id", "customer_id", "per_user", "status", "status_reason", "past_due", "currency_code", "frequency", "subtotal_amount_cents", "created_at", "starts_at", "cancelled_at", "cancellation_reason",
	"subscription_model_id", "time_zone", "anchor", "next_run_at", "billed", "billed_for", "awaiting_first_payment",
}

// NewFigures returns those of a shop with no subscription.
func NewFigures(now time.Time) *Figures {
	users := map[string]int64{}
	models, oneOffs := map[string]*SubscriptionModel{}, map[string]int64{}
	return &Figures{
		Base:     schema.Base{ID: "statistics", CreatedAt: now, UpdatedAt: now},
		ByStatus: map[string]int64{string(Draft): 0, string(Pending): 0, string(Active): 0, string(Inactive): 0, string(Cancelled): 0},
		Months:   []MonthFigures{}, Recurring: map[string]int64{}, StatusReasons: map[string]int64{}, Reasons: map[string]int64{},
		AwaitingByStatus: map[string]int64{}, AwaitingRecurring: map[string]int64{},
		revenue: revenue{models, oneOffs, map[rhythm]int64{}, users}, awaited: revenue{models, oneOffs, map[rhythm]int64{}, users},
	}
}

// Add counts one subscription.
func (f *Figures) Add(s *Subscription) {
	f.ByStatus[string(s.Status)]++
	if s.Status != Draft {
		f.month(Earliest(s.StartsAt, s.CreatedAt)).New++
	}
	if s.PastDue {
		f.PastDue++
	}
	if s.AwaitingFirstPayment {
		f.addAwaiting(s)
	}
	switch s.Status {
	case Active:
		f.revenue.add(s)
	case Cancelled:
		f.StatusReasons[string(s.StatusReason)]++
		if !s.CancelledAt.IsZero() {
			f.month(s.CancelledAt).Cancelled++
		}
		if reason := strings.TrimSpace(s.CancellationReason); reason != "" && (len(f.Reasons) < maxReasons || f.Reasons[reason] > 0) {
			f.Reasons[reason]++
		} else if reason != "" {
			f.Reasons["(other)"]++
		}
	}
}

func (f *Figures) addAwaiting(s *Subscription) {
	f.AwaitingByStatus[string(s.Status)]++
	if s.Status != Cancelled {
		f.Awaiting++
	}
	if s.Status == Active {
		f.awaited.add(s)
	}
}

func (f *Figures) month(t time.Time) *MonthFigures {
	name := t.Format("2006-01")
	place, found := slices.BinarySearchFunc(f.Months, name, func(m MonthFigures, name string) int { return cmp.Compare(m.Month, name) })
	if !found {
		f.Months = slices.Insert(f.Months, place, MonthFigures{Month: name})
	}
	return &f.Months[place]
}
