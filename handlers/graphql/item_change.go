package graphql

import (
	"context"
	"encoding/json"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

type fieldInput struct{ Name, Value string }

// answered returns some metadata with the values of some fields in it.
func answered(metadata schema.Object, fields *[]fieldInput) schema.Object {
	answers := map[string]string{}
	for _, f := range or(fields, nil) {
		answers[f.Name] = f.Value
	}
	return resources.WithAnswers(metadata, answers)
}

// itemArgs are what every change of an item takes.
type itemArgs struct {
	Quantity *int32
	Fields   *[]fieldInput
	When     *timing
}

func (a itemArgs) with(metadata schema.Object, v values) values {
	v["_prorate"] = a.When.is(now)
	if a.Quantity != nil {
		v["quantity"] = a.Quantity
	}
	if a.Fields != nil {
		v["metadata"] = json.RawMessage(answered(metadata, a.Fields))
	}
	return v
}

func (*mutation) AddItem(ctx context.Context, args struct {
	SubscriptionID engine.ID
	SKUCode        *string
	PlanID         *engine.ID
	OneOff         *bool
	itemArgs
}) (*subscription, error) {
	c := callOf(ctx)
	return mutate[subscription](ctx, func(key *service.Key) (schema.Record, error) {
		return c.save(ctx, key, resources.SubscriptionItems, nil, args.with("", values{
			"order_subscription_id": args.SubscriptionID, "sku_code": args.SKUCode, "subscription_plan_id": args.PlanID, "one_off": args.OneOff, "quantity": 1,
		}))
	}, resources.SubscriptionItems)
}

func (*mutation) ChangeItem(ctx context.Context, args struct {
	ID      engine.ID
	SKUCode *string
	itemArgs
}) (*subscription, error) {
	return changeItem(ctx, args.ID, args.itemArgs, values{"sku_code": args.SKUCode})
}

func (*mutation) ChangePlan(ctx context.Context, args struct {
	ItemID, PlanID engine.ID
	itemArgs
}) (*subscription, error) {
	return changeItem(ctx, args.ItemID, args.itemArgs, values{"subscription_plan_id": args.PlanID})
}

func changeItem(ctx context.Context, id engine.ID, args itemArgs, v values) (*subscription, error) {
	return mutate[subscription](ctx, func(key *service.Key) (schema.Record, error) {
		i, err := get[item](ctx, id)
		if err != nil {
			return nil, err
		}
		return i.save(ctx, key, resources.SubscriptionItems, &id, args.with(i.record.Metadata, v))
	}, resources.SubscriptionItems)
}

func (*mutation) RemoveItem(ctx context.Context, args byID) (*subscription, error) {
	return mutate[subscription](ctx, func(*service.Key) (schema.Record, error) {
		i, err := get[item](ctx, args.ID)
		if err != nil {
			return nil, err
		}
		return i.record, i.service.Delete(ctx, i.Who, resources.SubscriptionItems, i.record.ID)
	}, resources.SubscriptionItems)
}

type addOnInput struct {
	PlanID   engine.ID
	Quantity *int32
	Fields   *[]fieldInput
}

func (a addOnInput) edit() service.Edit {
	return itemArgs{Quantity: a.Quantity, Fields: a.Fields}.with("", values{"subscription_plan_id": a.PlanID, "quantity": 1}).edit(resources.SubscriptionItems, nil)
}

func (*mutation) AddPlan(ctx context.Context, args struct {
	CustomerID, PlanID engine.ID
	AddOns             *[]addOnInput
	itemArgs
}) (*subscription, error) {
	c, plans := callOf(ctx), append([]addOnInput{{args.PlanID, args.Quantity, args.Fields}}, or(args.AddOns, nil)...)
	return mutate[subscription](ctx, func(key *service.Key) (schema.Record, error) {
		return c.service.AddPlan(ctx, c.Who, service.NewPlan{CustomerID: string(args.CustomerID), Items: each(plans, addOnInput.edit), AtCycleEnd: args.When.is(cycleEnd), Key: key})
	}, resources.Subscriptions)
}
