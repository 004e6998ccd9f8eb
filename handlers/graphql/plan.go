package graphql

import (
	"context"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/schema"
)

type plan struct{ node[*resources.Plan] }

func (p plan) Name() *string            { return p.text(p.record.Name) }
func (p plan) SKUCode() *string         { return p.text(p.record.SKUCode) }
func (p plan) MarketID() engine.ID      { return engine.ID(p.record.MarketID) }
func (p plan) Frequency() string        { return p.record.Frequency }
func (p plan) PricingModel() string     { return p.record.PricingModel }
func (p plan) FreeQuantity() long       { return long(p.record.FreeQuantity) }
func (p plan) Trial() *string           { return orNull(p.record.Trial) }
func (p plan) FreeTrial() bool          { return p.record.FreeTrial }
func (p plan) Length() *long            { return (*long)(p.record.Length) }
func (p plan) Metered() bool            { return p.record.Metered }
func (p plan) Enabled() bool            { return p.record.Enabled() }
func (p plan) MembershipGroup() *string { return p.text(p.record.Group) }
func (p plan) Fields() []field          { return p.fieldsOf(p.record.Fields, "") }

// today returns what a new subscriber gets, or nil if the plan has no price.
func (p plan) today(ctx context.Context) (*resources.PlanTerms, error) {
	if p.terms == nil {
		if err := p.spend(ctx, readCost); err != nil {
			return nil, err
		}
		terms, err := p.service.PlanTerms(ctx, schema.Typed[*resources.Plan](p.records))
		if err != nil {
			return nil, err
		}
		p.terms = terms
	}
	return p.terms[p.record.ID], nil
}

func (p plan) UnitPrice(ctx context.Context) (*amount, error) {
	terms, err := p.today(ctx)
	if terms == nil || terms.Scale.Tiered() {
		return nil, err
	}
	return new(amountOf(terms.Unit, p.record.CurrencyCode)), nil
}

func (p plan) InitialAdjustment(ctx context.Context) (amount, error) {
	terms, err := p.today(ctx)
	if terms == nil {
		return amountOf(p.record.Adjustment, p.record.CurrencyCode), err
	}
	return amountOf(terms.Adjustment, p.record.CurrencyCode), nil
}

func (p plan) PerUserPrice(ctx context.Context) (amount, error) {
	terms, err := p.today(ctx)
	if terms == nil {
		return amountOf(p.record.PerUser, p.record.CurrencyCode), err
	}
	return amountOf(terms.PerUser, p.record.CurrencyCode), nil
}

type tier struct {
	UpTo      *long
	UnitPrice amount
}

func (p plan) Tiers() []tier {
	return each(p.record.Tiers, func(t pricing.Tier) tier { return tier{(*long)(t.UpTo), amountOf(*t.Unit, p.record.CurrencyCode)} })
}

func (p plan) AddOns(ctx context.Context) ([]plan, error) {
	return many[plan](ctx, p.node, "add_on_plans")
}

func (p plan) NextPlan(ctx context.Context) (*plan, error) {
	return one[plan](ctx, p.node, "next_plan")
}
