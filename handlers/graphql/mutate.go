package graphql

import (
	"context"
	"encoding/json"
	"net/http"
	"strconv"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// deed makes a change that commits together with its key, which can be nil. It returns the record that it has saved.
type deed func(*service.Key) (schema.Record, error)

// update is a mutation that is one PATCH.
func update[T resolver[R], R schema.Record](ctx context.Context, id engine.ID, v values) (*T, error) {
	kind := schema.KindOf[R]()
	return mutate[T](ctx, func(key *service.Key) (schema.Record, error) { return callOf(ctx).save(ctx, key, kind, &id, v) }, kind)
}

// create is a mutation that is one POST.
func create[T resolver[R], R schema.Record](ctx context.Context, v values) (*T, error) {
	kind := schema.KindOf[R]()
	return mutate[T](ctx, func(key *service.Key) (schema.Record, error) { return callOf(ctx).save(ctx, key, kind, nil, v) }, kind)
}

// mutate does a deed that saves a record of one of some kinds, and reads that record as it then is. For a part of a subscription it reads the subscription.
func mutate[T resolver[R], R schema.Record](ctx context.Context, do deed, saves ...*schema.Kind) (*T, error) {
	c := callOf(ctx)
	if err := c.spend(ctx, mutationCost); err != nil {
		return nil, err
	}
	c.mutations++
	id, err := c.once(ctx, do, saves)
	if err != nil {
		return nil, err
	}
	return get[T](ctx, engine.ID(id))
}

func wholeOf(record schema.Record, err error) (string, error) {
	if err != nil {
		return "", err
	}
	switch part := record.(type) {
	case *resources.SubscriptionItem:
		return part.SubscriptionID, nil
	case *resources.Address:
		return part.SubscriptionID, nil
	}
	return record.Head().ID, nil
}

// once does a deed, unless the request's Idempotency-Key has had it done. Each mutation of a request has a key of its own, which keeps an id or a refusal.
func (c *call) once(ctx context.Context, do deed, saves []*schema.Kind) (string, error) {
	if c.Key == "" {
		return wholeOf(do(nil))
	}
	variables, _ := json.Marshal(c.Variables) // They have come from JSON.
	key := service.NewKey(c.Who, c.Key+"\n"+strconv.Itoa(c.mutations), c.Query, c.OperationName, string(variables))
	first, err := c.service.Once(ctx, key, service.Request{
		Do:   func() (service.Answer, error) { return remembered(wholeOf(do(key))) },
		Redo: func(id string) (service.Answer, error) { return remembered(wholeOf(c.resave(ctx, saves, id))) },
	})
	if err != nil || first.Status == http.StatusOK {
		return string(first.Body), err
	}
	var refusals problem.List
	if err := json.Unmarshal(first.Body, &refusals); err != nil {
		return "", err
	}
	return "", refusals
}

// resave finishes a deed that has committed without an answer. Ids are unique across kinds.
func (c *call) resave(ctx context.Context, kinds []*schema.Kind, id string) (record schema.Record, err error) {
	for _, kind := range kinds {
		record, err = c.service.Resave(ctx, service.Edit{Kind: kind, ID: id}, id)
		if refusals := problem.Of(err); refusals == nil || refusals[0].Code != problem.NotFound {
			break
		}
	}
	return record, err
}

// remembered leaves a fault an error, so that the key can be used again.
func remembered(id string, err error) (service.Answer, error) {
	refusals := problem.Of(err)
	if refusals == nil || refusals[0].Code == problem.Unavailable || refusals[0].Code == problem.Internal {
		return service.Answer{Status: http.StatusOK, Body: []byte(id)}, err
	}
	body, err := json.Marshal(refusals)
	return service.Answer{Status: http.StatusUnprocessableEntity, Body: body}, err
}
