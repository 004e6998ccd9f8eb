package graphql

import (
	"context"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources/problem"
)

type byID struct{ ID engine.ID }

// Query keeps the library from taking the field subscription for the root of GraphQL's own subscriptions.
func (*root) Query() *query { return &query{} }

type query struct{}

func (*query) Subscription(ctx context.Context, args byID) (*subscription, error) {
	return get[subscription](ctx, args.ID)
}

func (*query) Subscriptions(ctx context.Context, args listArgs) (*page[subscription], error) {
	return list[subscription](ctx, args, nil)
}

func (*query) Customer(ctx context.Context, args struct{ ID *engine.ID }) (*customer, error) {
	id := or(args.ID, engine.ID(callOf(ctx).Who.CustomerID))
	if id == "" {
		return nil, problem.New(problem.BadRequest, "customer needs an id, unless the token is a customer's")
	}
	return get[customer](ctx, id)
}

func (*query) Customers(ctx context.Context, args listArgs) (*page[customer], error) {
	return list[customer](ctx, args, nil)
}

func (*query) Plan(ctx context.Context, args byID) (*plan, error) { return get[plan](ctx, args.ID) }

func (*query) Plans(ctx context.Context, args listArgs) (*page[plan], error) {
	return list[plan](ctx, args, nil)
}

func (*query) Order(ctx context.Context, args byID) (*order, error) { return get[order](ctx, args.ID) }

func (*query) BulkChange(ctx context.Context, args byID) (*bulkChange, error) {
	return get[bulkChange](ctx, args.ID)
}
