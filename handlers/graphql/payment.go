package graphql

import (
	"context"
	"encoding/json"
	"slices"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

type paymentOption struct {
	*call
	option *resources.PaymentOption
}

func (p paymentOption) ID() engine.ID         { return engine.ID(p.option.ID) }
func (p paymentOption) Kind() string          { return p.option.Way }
func (p paymentOption) Name() *string         { return p.text(p.option.Name) }
func (p paymentOption) Current() bool         { return p.option.Current }
func (p paymentOption) Brand() *string        { return p.text(p.option.Brand) }
func (p paymentOption) Last4() *string        { return orNull(p.option.Last4) }
func (p paymentOption) ExpiresAt() *dateTime  { return timeOf(p.option.ExpiresAt) }
func (p paymentOption) Fee() amount           { return amountOf(p.option.Fee, p.option.CurrencyCode) }
func (p paymentOption) Instructions() *string { return p.text(p.option.Instructions) }
func (p paymentOption) Fields() []field       { return p.fieldsOf(p.option.Fields, p.option.Answers) }

type (
	paymentMethod struct{ node[*resources.PaymentMethod] }
	card          struct {
		node[*resources.CustomerPaymentSource]
	}
)

func (s subscription) Payment(ctx context.Context) (*paymentOption, error) {
	method, err := one[paymentMethod](ctx, s.node, "payment_method")
	if method == nil {
		return nil, err
	}
	if method.record.Offline() {
		return &paymentOption{s.call, s.record.PaymentOption(method.record, nil)}, nil
	}
	saved, err := one[card](ctx, s.node, "customer_payment_source")
	if saved == nil {
		return nil, err
	}
	return &paymentOption{s.call, s.record.PaymentOption(method.record, saved.record)}, nil
}

func (s subscription) PaymentOptions(ctx context.Context) (*[]paymentOption, error) {
	if err := s.spend(ctx, previewCost); err != nil {
		return nil, err
	}
	options, err := s.service.PaymentOptions(ctx, s.Who, s.record.ID)
	return new(each(options, func(option *resources.PaymentOption) paymentOption { return paymentOption{s.call, option} })), err
}

func (*mutation) ChangePayment(ctx context.Context, args struct {
	ID, OptionID engine.ID
	Fields       *[]fieldInput
}) (*subscription, error) {
	c := callOf(ctx)
	return mutate[subscription](ctx, func(key *service.Key) (schema.Record, error) {
		options, err := c.service.PaymentOptions(ctx, c.Who, string(args.ID))
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(options, func(option *resources.PaymentOption) bool { return option.ID == string(args.OptionID) })
		if i < 0 {
			return nil, problem.New(problem.NotFound, "%q is not among the subscription's paymentOptions", problem.Clip(string(args.OptionID))).At("optionId")
		}
		if err := checkNames(args.Fields, options[i].Fields); err != nil {
			return nil, err
		}
		chosen := values{"payment_method_id": options[i].MethodID, "customer_payment_source_id": options[i].WalletEntryID}
		if args.Fields != nil {
			chosen["payment_fields"] = json.RawMessage(answered(options[i].Answers, args.Fields))
		}
		return c.save(ctx, key, resources.Subscriptions, &args.ID, chosen)
	}, resources.Subscriptions)
}

type paymentSession struct {
	node[*resources.PaymentSession]
}

func (*mutation) AddCard(ctx context.Context, args struct {
	ID        engine.ID
	ReturnURL string
}) (*string, error) {
	session, err := create[paymentSession](ctx, values{"order_subscription_id": args.ID, "return_url": args.ReturnURL})
	if err != nil {
		return nil, err
	}
	return session.text(session.record.URL), nil
}
