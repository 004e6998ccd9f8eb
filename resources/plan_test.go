package resources

import (
	"testing"

	"rondo/resources/pricing"
	"rondo/resources/schema"
)

func TestWhichPlansMakeSense(t *testing.T) {
	oneTier := []pricing.Tier{{Unit: new(int64(80))}}
	for _, c := range []struct {
		story  string
		change func(*Plan)
		want   string
	}{
		{"a trial of two weeks", func(p *Plan) { p.Trial = "14 days" }, ""},
		{"a trial that is no span", func(p *Plan) { p.Trial = "soon" }, `first_run_after - "soon" is not a span`},
		{"a made-up frequency", func(p *Plan) { p.Frequency = "often" }, `frequency - "often" is not a frequency`},
		{"volume pricing with tiers", func(p *Plan) { p.PricingModel, p.Tiers = "volume", oneTier }, ""},
		{"volume pricing without tiers", func(p *Plan) { p.PricingModel = "volume" }, "tiers - go with a pricing_model of volume or graduated"},
		{"free units", func(p *Plan) { p.FreeQuantity = 1 }, ""},
		{"free units at a flat price", func(p *Plan) { p.FreeQuantity, p.PricingModel = 1, "flat" }, "free_quantity - goes only with the pricing_model per_unit"},
		{"a next plan after two installments", func(p *Plan) { p.NextID, p.Length = "regular", new(int64(2)) }, ""},
		{"a next plan that would never start", func(p *Plan) { p.NextID = "regular" }, "next_plan - takes over when length runs out"},
		{"a life membership", func(p *Plan) { p.Perpetual, p.Group, p.Length = true, "club", new(int64(1)) }, ""},
		{"a life membership of nothing", func(p *Plan) { p.Perpetual = true }, "perpetual - needs a membership_group"},
		{"a life membership in two installments", func(p *Plan) { p.Perpetual, p.Group, p.Length = true, "club", new(int64(2)) }, "perpetual - is one payment"},
		{"a metered life membership", func(p *Plan) { p.Perpetual, p.Group, p.Metered = true, "club", true }, "perpetual - is one payment"},
	} {
		t.Run(c.story, func(t *testing.T) {
			p := &Plan{Frequency: "monthly", PricingModel: "per_unit"}
			c.change(p)
			wantRefusal(t, p.Validate(), c.want)
		})
	}
}

func TestASubscriberKeepsACopyOfThePlan(t *testing.T) {
	sku := &SKU{Base: schema.Base{ID: "calls"}, Code: "CALLS", Name: "API calls", DoNotShip: true}
	plan := &Plan{
		Base: schema.Base{ID: "starter"}, Frequency: "monthly", PricingModel: "per_unit", FreeQuantity: 100, Adjustment: 500,
		Length: new(int64(6)), Trial: "14 days", Metered: true, Blocks: true, Fields: []PlanField{{Name: "domain"}}, Group: "developers",
	}
	wantEqual(t, "terms", plan.Terms(sku, 5), &PlanTerms{
		PlanID: "starter", SKUID: "calls", SKUCode: "CALLS", Name: "API calls", DoNotShip: true,
		Frequency: "monthly", Unit: 5, Scale: pricing.Scale{Model: "per_unit", Free: 100}, Adjustment: 500,
		Length: 6, Trial: "14 days", Metered: true, Blocks: true, Fields: []PlanField{{Name: "domain"}}, Group: "developers",
	})
}

func TestAPlanWithoutALengthIsEndlessUnlessItIsPerpetual(t *testing.T) {
	wantEqual(t, "an ordinary plan", new(Plan).Terms(&SKU{}, 1500).Length, 0)
	lifetime := &Plan{Perpetual: true}
	wantEqual(t, "a life membership", lifetime.Terms(&SKU{}, 1500).Length, 1)
}

func TestWhichImportedTermsAreSound(t *testing.T) {
	for _, c := range []struct {
		story string
		terms PlanTerms
		want  bool
	}{
		{"a trial and a first-order discount", PlanTerms{Frequency: "monthly", Unit: 1500, Adjustment: -500, Trial: "14 days"}, true},
		{"free, with no trial", PlanTerms{Frequency: "monthly"}, true},
		{"no frequency", PlanTerms{}, false},
		{"a trial that is no span", PlanTerms{Frequency: "monthly", Trial: "soon"}, false},
		{"missing tiers", PlanTerms{Frequency: "monthly", Scale: pricing.Scale{Model: "volume"}}, false},
		{"a negative price", PlanTerms{Frequency: "monthly", Unit: -1}, false},
		{"a negative length", PlanTerms{Frequency: "monthly", Length: -1}, false},
		{"a price of sixteen digits", PlanTerms{Frequency: "monthly", Unit: 1_000_000_000_000_000}, false},
		{"a discount of sixteen digits", PlanTerms{Frequency: "monthly", Adjustment: -1_000_000_000_000_000}, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "sound", c.terms.Sound(), c.want)
		})
	}
}

func TestWhichPlansNeedASubscriptionOfTheirOwn(t *testing.T) {
	yearly := &PlanTerms{Frequency: "yearly"}
	for _, c := range []struct {
		story, group string
		next         *PlanTerms
		want         bool
	}{
		{"not a plain monthly plan", "", nil, false},
		{"not one that stays monthly, however that is spelt", "", &PlanTerms{Frequency: "1 month"}, false},
		{"a membership", "club", nil, true},
		{"one that turns yearly", "", yearly, true},
		{"one that turns yearly two plans on", "", &PlanTerms{Frequency: "monthly", Next: yearly}, true},
	} {
		t.Run(c.story, func(t *testing.T) {
			terms := PlanTerms{Frequency: "monthly", Group: c.group, Next: c.next}
			wantEqual(t, "stands alone", terms.StandsAlone(), c.want)
		})
	}
}
