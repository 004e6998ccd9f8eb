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

// SubscriptionModel is a market's terms for subscriptions.
type SubscriptionModel struct {
	schema.Base
	Name         string   `attr:"name" write:"admin" rule:"required"`
	Frequencies  []string `attr:"frequencies" write:"admin" rule:"required"`
	Strategy     Strategy `attr:"strategy" write:"admin" default:"by_frequency" rule:"oneof=by_frequency|by_line_items"`
	AutoActivate bool     `attr:"auto_activate" write:"admin" default:"true"`
	AutoCancel   bool     `attr:"auto_cancel" write:"admin"`
	Dunning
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
})

// Kind implements schema.Record.
func (*SubscriptionModel) Kind() *schema.Kind { return SubscriptionModels }

// Validate implements schema.Validator.
func (m *SubscriptionModel) Validate() error {
	if len(m.Frequencies) == 0 {
		return problem.Invalid("frequencies", "needs at least one frequency")
	}
	if len(m.RetryDelays) > 20 || slices.ContainsFunc(m.RetryDelays, func(hours int64) bool { return hours < 1 || hours > 8760 }) {
		return problem.Invalid("retry_delays_hours", "takes up to 20 delays, each of 1 to 8760 hours")
	}
	for _, text := range m.Frequencies {
		if _, err := schedule.Parse(text); err != nil {
			return problem.Invalid("frequencies", "%v", err)
		}
	}
	return nil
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
	if wanted, err := schedule.Parse(text); err == nil {
		for _, spelling := range m.Frequencies {
			if offered, err := schedule.Parse(spelling); err == nil && offered.Equal(wanted) {
				return spelling, nil
			}
		}
	}
	return "", problem.Invalid("frequency", "%q is not offered in this market; choose from: %s", text, strings.Join(m.Frequencies, ", "))
}
