package graphql

import (
	"context"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

type addOnInput struct {
	PlanID   engine.ID
	Quantity *int32
	Fields   *[]fieldInput
}

func (a addOnInput) edit() service.Edit {
	return itemArgs{Quantity: a.Quantity, Fields: a.Fields}.with("", values{"subscription_plan_id": a.PlanID, "quantity": 1}).edit(resources.SubscriptionItems, nil)
}

func (a addOnInput) checkNames(ctx context.Context) error {
	if a.Fields == nil {
		return nil
	}
	p, err := get[plan](ctx, a.PlanID)
	if err != nil {
		return err
	}
	return checkNames(a.Fields, p.record.Fields)
}

func (*mutation) AddPlan(ctx context.Context, args struct {
	CustomerID, PlanID engine.ID
	AddOns             *[]addOnInput
	itemArgs
}) (*subscription, error) {
	c, plans := callOf(ctx), append([]addOnInput{{args.PlanID, args.Quantity, args.Fields}}, or(args.AddOns, nil)...)
	return mutate[subscription](ctx, func(key *service.Key) (schema.Record, error) {
		for _, p := range plans {
			if err := p.checkNames(ctx); err != nil {
				return nil, err
			}
		}
		return c.service.AddPlan(ctx, c.Who, service.NewPlan{CustomerID: string(args.CustomerID), Items: each(plans, addOnInput.edit), AtCycleEnd: args.When.is(cycleEnd), Key: key})
	}, resources.Subscriptions)
}
