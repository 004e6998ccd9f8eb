package resources

import (
	"cmp"

	"rondo/resources/money"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
)

// Plan is the terms for one SKU at one frequency in a market.
type Plan struct {
	schema.Base
	Name         string         `attr:"name" write:"admin"`
	SKUCode      string         `attr:"sku_code" write:"admin"`
	Frequency    string         `attr:"frequency" write:"admin" rule:"required"`
	CurrencyCode string         `attr:"currency_code"`
	Unit         *int64         `attr:"unit_amount_cents" write:"admin"`
	Adjustment   int64          `attr:"initial_adjustment_cents" write:"admin" rule:"min=-999999999999999"`
	Length       *int64         `attr:"length" write:"admin" rule:"min=1"`
	Trial        string         `attr:"first_run_after" write:"admin"`
	PricingModel string         `attr:"pricing_model" write:"admin" default:"per_unit" rule:"oneof=per_unit|flat|volume|graduated"`
	FreeQuantity int64          `attr:"free_quantity" write:"admin"`
	Tiers        []pricing.Tier `attr:"tiers" write:"admin" rule:"max=4096"`
	Metered      bool           `attr:"metered" write:"admin"`
	Blocks       bool           `attr:"block_duplicates" write:"admin"`
	Fields       []PlanField    `attr:"fields" write:"admin" rule:"max=8192"`
	Group        string         `attr:"membership_group" write:"admin"`
	Perpetual    bool           `attr:"perpetual" write:"admin"`

	// PerUser is added to each order for each of the customer's users, in a line of its own.
	PerUser int64 `attr:"per_user_amount_cents" write:"admin"`
	// FreeTrial takes the whole price off the first order, whatever that price is.
	FreeTrial bool `attr:"free_trial" write:"admin"`
	// OncePerCustomer gives the trial and the first-order discount once to a customer.
	OncePerCustomer bool `attr:"once_per_customer" write:"admin"`
	// LockSubscription, ShowInPortal and PortalMessage are read from the plan as it is now, and are no part of a subscriber's terms.
	LockSubscription bool   `attr:"lock_subscription" write:"admin"`
	ShowInPortal     bool   `attr:"show_in_portal" write:"admin" default:"true"`
	PortalMessage    string `attr:"portal_update_message" write:"admin" rule:"max=1000"`
	PlanEmails
	UsageHook
	Switch

	MarketID string   `rel:"market>markets" write:"admin,once" rule:"required" gone:"delete"`
	SKUID    string   `rel:"sku>skus" write:"admin" gone:"delete"`
	NextID   string   `rel:"next_plan>subscription_plans" write:"admin" gone:"clear"`
	AddOnIDs []string `rel:"add_on_plans>subscription_plans" write:"admin" rule:"max=3000"`
}

// Plans declares Plan.
var Plans = schema.Declare[*Plan](schema.Kind{
	Type:  "subscription_plans",
	About: "The terms for one SKU at one frequency in a market. A subscriber keeps a copy of them.",
	Ops:   schema.All, Guests: schema.Browse, Customers: schema.Browse,
	PartOf:   "market",
	Computed: []schema.Computed{schema.LookUp[schema.Amount]("current_unit_amount_cents")},
	Indexes:  []schema.Index{schema.By("sku_id")},
})

// Kind implements schema.Record.
func (*Plan) Kind() *schema.Kind { return Plans }

// Scale returns how the plan's price follows from a quantity.
func (p *Plan) Scale() pricing.Scale {
	return pricing.Scale{Model: p.PricingModel, Free: p.FreeQuantity, Tiers: p.Tiers}
}

// Validate implements schema.Validator.
func (p *Plan) Validate() error {
	problems := problem.Of(checkFrequency(p.Frequency))
	refuse := func(bad bool, field, why string) {
		if bad {
			problems.Add(problem.Invalid(field, "%s", why))
		}
	}
	if _, err := schedule.ParseSpan(p.Trial); p.Trial != "" && err != nil {
		problems.Add(problem.Invalid("first_run_after", "%v", err))
	}
	if err := p.Scale().CheckTiers(); err != nil {
		problems.Add(problem.Invalid("tiers", "%v", err))
	}
	refuse(p.FreeQuantity > 0 && p.PricingModel != pricing.PerUnit, "free_quantity", "goes only with the pricing_model per_unit")
	refuse(p.FreeTrial && p.Trial == "", "free_trial", "needs first_run_after, the length of the trial")
	refuse(p.FreeTrial && (p.Adjustment != 0 || p.Metered), "free_trial", "cannot go together with a setup fee, a first-order discount or billing by usage")
	refuse(p.NextID != "" && p.Length == nil, "next_plan", "takes over when length runs out, so the plan needs a length")
	refuse(p.LockSubscription && p.Group == "", "lock_subscription", "needs a membership_group")
	refuse(p.Perpetual && p.Group == "", "perpetual", "needs a membership_group")
	refuse(p.Perpetual && (p.Metered || p.Length != nil && *p.Length > 1), "perpetual", "is one payment, so it cannot be metered or have a longer length")
	refuse(p.Perpetual && p.PerUser > 0, "perpetual", "is one payment, so it cannot have a price for each user")
	refuse(p.UsageURL != "" && !p.Metered, "usage_url", "goes only with billing by usage")
	problems.Add(checkPlanFields(p.Fields))
	problems.Add(p.check()...)
	return problems.Err()
}

// Terms returns the copy that a subscriber keeps, still without the next plan's.
func (p *Plan) Terms(sku *SKU, unit int64) *PlanTerms {
	terms := &PlanTerms{
		PlanID: p.ID, SKUID: sku.ID, SKUCode: sku.Code, Name: sku.Name, DoNotShip: sku.DoNotShip, Frequency: p.Frequency,
		Unit: unit, Scale: p.Scale(), Adjustment: p.Adjustment, Trial: p.Trial, Metered: p.Metered, Blocks: p.Blocks,
		Fields: p.Fields, Group: p.Group, Perpetual: p.Perpetual, FreeTrial: p.FreeTrial, PerUser: p.PerUser, Asks: p.UsageURL != "",
	}
	if p.Length != nil {
		terms.Length = *p.Length
	} else if p.Perpetual {
		terms.Length = 1
	}
	return terms
}

// PlanTerms is a plan as it was when it was taken, so that editing or deleting the plan changes no subscriber.
type PlanTerms struct {
	PlanID     string        `json:"plan_id"`
	SKUID      string        `json:"sku_id,omitempty"`
	SKUCode    string        `json:"sku_code,omitempty"`
	Name       string        `json:"name,omitempty"`
	DoNotShip  bool          `json:"do_not_ship,omitempty"`
	Frequency  string        `json:"frequency,omitempty"`
	Unit       int64         `json:"unit,omitempty"`
	Scale      pricing.Scale `json:"scale"`
	Adjustment int64         `json:"adjustment,omitempty"`
	Length     int64         `json:"length,omitempty"`
	Trial      string        `json:"trial,omitempty"`
	FreeTrial  bool          `json:"free_trial,omitempty"`
	Metered    bool          `json:"metered,omitempty"`
	Blocks     bool          `json:"blocks,omitempty"`
	Fields     []PlanField   `json:"fields,omitempty"`
	Group      string        `json:"group,omitempty"`
	Perpetual  bool          `json:"perpetual,omitempty"`
	PerUser    int64         `json:"per_user,omitempty"`
	// Asks is true if the plan had a usage_url, which is not copied.
	Asks bool       `json:"asks,omitempty"`
	Next *PlanTerms `json:"next,omitempty"`
}

// Sound reports whether terms that came from outside can be priced and scheduled.
func (t PlanTerms) Sound() bool {
	_, frequencyErr := schedule.Parse(t.Frequency)
	_, trialErr := schedule.ParseSpan(cmp.Or(t.Trial, "1 day"))
	return cmp.Or(frequencyErr, trialErr, t.Scale.CheckTiers()) == nil && min(t.Unit, t.Scale.Free, t.Length, t.PerUser) >= 0 &&
		max(t.Unit, t.Adjustment, t.PerUser) <= money.Max && t.Adjustment >= -money.Max
}

// ChangesFrequency reports whether a plan that takes over later has another frequency.
func (t PlanTerms) ChangesFrequency() bool {
	return t.Next != nil && (!schedule.Same(t.Frequency, t.Next.Frequency) || t.Next.ChangesFrequency())
}

// OnlyOne reports whether more units would be no different, or are not for the buyer to choose.
func (t PlanTerms) OnlyOne() bool { return t.Metered || t.Group != "" || t.Scale.Model == pricing.Flat }

// StandsAlone reports whether the plan needs a subscription to itself, with only its add-ons beside it.
func (t PlanTerms) StandsAlone() bool { return t.Group != "" || t.ChangesFrequency() }
