package resources

import (
	"slices"
	"strings"

	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
)

// Strategy is how the lines of an order are split into subscriptions.
type Strategy string

// The strategies.
const (
	ByFrequency Strategy = "by_frequency"
	ByLineItems Strategy = "by_line_items"
)

// ResumePolicy is what a pause does to the schedule.
type ResumePolicy string

// The values of resume_policy.
const (
	NextOnSchedule ResumePolicy = "next_on_schedule"
	Keep           ResumePolicy = "keep"
	Reset          ResumePolicy = "reset"
	Extend         ResumePolicy = "extend"
)

// The values of customer_actions.
const (
	MayPause           = "pause"
	MayCancel          = "cancel"
	MaySkip            = "skip"
	MayReschedule      = "reschedule"
	MayChangeFrequency = "change_frequency"
	MayEditItems       = "edit_items"
	MayRunNow          = "run_now"
)

var customerActions = []string{MayPause, MayCancel, MaySkip, MayReschedule, MayChangeFrequency, MayEditItems, MayRunNow}

// SubscriptionModel is a market's terms for subscriptions.
type SubscriptionModel struct {
	schema.Base
	Name         string   `attr:"name" write:"admin" rule:"required"`
	Frequencies  []string `attr:"frequencies" write:"admin" rule:"required"`
	Strategy     Strategy `attr:"strategy" write:"admin" default:"by_frequency" rule:"oneof=by_frequency|by_line_items"`
	AutoActivate bool     `attr:"auto_activate" write:"admin" default:"true"`
	AutoCancel   bool     `attr:"auto_cancel" write:"admin"`
	// SubscribeOnPlace has _place imply _create_subscriptions, for a checkout that never sends that.
	SubscribeOnPlace bool `attr:"subscribe_on_place" write:"admin"`
	Dunning
	Calendar
	Hooks
	Cancelling

	AutomaticRuns      bool         `attr:"automatic_runs" write:"admin" default:"true"`
	RenewalAlertPeriod int64        `attr:"renewal_alert_period" write:"admin" default:"1" rule:"min=1,max=720"`
	ResumePolicy       ResumePolicy `attr:"resume_policy" write:"admin" default:"next_on_schedule" rule:"oneof=next_on_schedule|keep|reset|extend"`
	BillFailedCycle    bool         `attr:"bill_failed_cycle_on_resume" write:"admin"`
	PauseDurations     []string     `attr:"pause_durations" write:"admin" rule:"max=1000"`
	PricePolicy        string       `attr:"price_policy" write:"admin" default:"locked" rule:"oneof=locked|current"`
	OutOfStock         StockPolicy  `attr:"out_of_stock" write:"admin" default:"deactivate" rule:"oneof=deactivate|retry|skip"`
	ShippingFallback   bool         `attr:"shipping_fallback" write:"admin" default:"true"`
	GroupSameDay       bool         `attr:"group_same_day" write:"admin"`
	CustomerActions    []string     `attr:"customer_actions" write:"admin" rule:"max=1000" default:"[\"pause\",\"cancel\",\"skip\",\"reschedule\",\"change_frequency\",\"edit_items\",\"run_now\"]"`

	// RenewalShippingID sends every renewal that it can, in place of the subscription's own method.
	RenewalShippingID string `rel:"renewal_shipping_method>shipping_methods" write:"admin" gone:"lock"`

	// WasManual is true once automatic_runs has been off, so that subscriptions may be parked.
	WasManual bool `db:"was_manual"`
	// WasHolding is true once after_last_retry has been hold, so that subscriptions may be past due without an end.
	WasHolding bool `db:"was_holding"`
}

// SubscriptionModels declares SubscriptionModel.
var SubscriptionModels = schema.Declare[*SubscriptionModel](schema.Kind{
	Type:  "subscription_models",
	About: "A market's terms for subscriptions: the frequencies on offer, and how an order is split.",
	Ops:   schema.All, Guests: schema.Browse, Customers: schema.Browse,
	PartOf: "markets",
	Related: []*schema.Relationship{
		schema.HasMany("markets", "markets", "subscription_model_id"),
		schema.HasMany("order_subscriptions", "order_subscriptions", "subscription_model_id").Unbounded(),
	},
	Computed: []schema.Computed{schema.Compute("cancellation_reason_texts", (*SubscriptionModel).ReasonTexts)},
})

// Kind implements schema.Record.
func (*SubscriptionModel) Kind() *schema.Kind { return SubscriptionModels }

// Derive implements schema.Deriver.
func (m *SubscriptionModel) Derive() {
	m.WasManual = m.WasManual || !m.AutomaticRuns
	m.WasHooked = m.WasHooked || m.BeforeRunURL != ""
	m.WasHolding = m.WasHolding || m.AfterLastRetry == EndByHolding
}

// Validate implements schema.Validator.
func (m *SubscriptionModel) Validate() error {
	problems := m.check()
	problems.Add(m.checkReasons()...)
	problems.Add(m.checkPauses()...)
	problems.Add(checkWords("customer_actions", m.CustomerActions, customerActions))
	if len(m.Frequencies) == 0 {
		problems.Add(problem.Invalid("frequencies", "needs at least one frequency"))
	}
	if len(m.RetryDelays) > 20 || checkNumbers("", m.RetryDelays, 8760) != nil {
		problems.Add(problem.Invalid("retry_delays_hours", "takes up to 20 delays, each of 1 to 8760 hours"))
	}
	for _, text := range m.Frequencies {
		if _, err := schedule.Parse(text); err != nil {
			problems.Add(problem.Invalid("frequencies", "%v", err))
		}
	}
	return problems.Err()
}

// FollowsPrices reports whether each run takes today's prices.
func (m *SubscriptionModel) FollowsPrices() bool { return m.PricePolicy == "current" }

// Lets reports whether customers may do one of the customer actions.
func (m *SubscriptionModel) Lets(action string) bool {
	return slices.Contains(m.CustomerActions, action)
}

// Offered returns a frequency as the model spells it, or says that it is not
// on offer. A nil model offers none.
func (m *SubscriptionModel) Offered(text string) (string, error) {
	if m == nil {
		return "", problem.Invalid("frequency", "the market has no subscription model, so it offers no frequency")
	}
	if slices.Contains(m.Frequencies, text) {
		return text, nil
	}
	for _, spelling := range m.Frequencies {
		if schedule.Same(spelling, text) {
			return spelling, nil
		}
	}
	return "", problem.Invalid("frequency", "%q is not offered in this market; choose from: %s", text, strings.Join(m.Frequencies, ", "))
}
