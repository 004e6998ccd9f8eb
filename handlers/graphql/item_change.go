package graphql

import (
	"context"
	"encoding/json"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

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
	Quantity       *int32
	Fields         *[]fieldInput
}) (*subscription, error) {
	c := callOf(ctx)
	return mutate[subscription](ctx, func(key *service.Key) (schema.Record, error) {
		return c.saveItem(ctx, key, string(args.SubscriptionID), nil, args.Fields, itemArgs{Quantity: args.Quantity, Fields: args.Fields}.with("", values{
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
		return i.saveItem(ctx, key, i.record.SubscriptionID, &id, args.Fields, args.with(i.record.Metadata, v))
	}, resources.SubscriptionItems)
}

// saveItem first tries an edit that has fields, to learn the plan that asks for them.
func (c *call) saveItem(ctx context.Context, key *service.Key, subscriptionID string, id *engine.ID, fields *[]fieldInput, v values) (schema.Record, error) {
	if fields != nil {
		edit := v.edit(resources.SubscriptionItems, nil)
		edit.ID = string(or(id, ""))
		effect, _ := c.service.Try(ctx, c.Who, subscriptionID, edit) // Saving it gives any refusal.
		if effect.Item != nil {
			if err := checkNames(fields, effect.Item.Plan().Fields); err != nil {
				return nil, err
			}
		}
	}
	return c.save(ctx, key, resources.SubscriptionItems, id, v)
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
