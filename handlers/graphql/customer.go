package graphql

import (
	"context"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

type customer struct{ node[*resources.Customer] }

func (c customer) Email() string      { return c.record.Email }
func (c customer) FirstName() *string { return c.text(c.record.FirstName) }
func (c customer) LastName() *string  { return c.text(c.record.LastName) }
func (c customer) UsersCount() long   { return long(c.record.UsersCount) }
func (c customer) Phone() *string     { return c.text(c.record.Phone) }

func (c customer) Subscriptions(ctx context.Context, args listArgs) (*page[subscription], error) {
	return list[subscription](ctx, args, store.Eq("customer_id", c.record.ID))
}

func (c customer) Memberships(ctx context.Context) ([]membership, error) {
	return many[membership](ctx, c.node, "memberships")
}

type address struct{ node[*resources.Address] }

func (a address) FirstName() *string   { return a.text(a.record.FirstName) }
func (a address) LastName() *string    { return a.text(a.record.LastName) }
func (a address) Company() *string     { return a.text(a.record.Company) }
func (a address) Line1() *string       { return a.text(a.record.Line1) }
func (a address) Line2() *string       { return a.text(a.record.Line2) }
func (a address) City() *string        { return a.text(a.record.City) }
func (a address) ZipCode() *string     { return a.text(a.record.ZipCode) }
func (a address) StateCode() *string   { return a.text(a.record.StateCode) }
func (a address) CountryCode() *string { return a.text(a.record.CountryCode) }
func (a address) Phone() *string       { return a.text(a.record.Phone) }
func (a address) Notes() *string       { return a.text(a.record.Notes) }

type addressInput struct {
	Line1, City, CountryCode                                              string
	FirstName, LastName, Company, Line2, ZipCode, StateCode, Phone, Notes *string
}

func (a addressInput) values() values {
	return values{
		"first_name": or(a.FirstName, ""), "last_name": or(a.LastName, ""), "company": or(a.Company, ""), "line_1": a.Line1, "line_2": or(a.Line2, ""),
		"city": a.City, "zip_code": or(a.ZipCode, ""), "state_code": or(a.StateCode, ""), "country_code": a.CountryCode, "phone": or(a.Phone, ""), "notes": or(a.Notes, ""),
	}
}

type addressArgs struct {
	ID      engine.ID
	Address addressInput
}

func (*mutation) ChangeShippingAddress(ctx context.Context, args addressArgs) (*subscription, error) {
	return changeAddress(ctx, "shipping_address", args)
}

func (*mutation) ChangeBillingAddress(ctx context.Context, args addressArgs) (*subscription, error) {
	return changeAddress(ctx, "billing_address", args)
}

// changeAddress edits the subscription's own address, or gives it one.
func changeAddress(ctx context.Context, slot string, args addressArgs) (*subscription, error) {
	c := callOf(ctx)
	return mutate[subscription](ctx, func(key *service.Key) (schema.Record, error) {
		s, err := c.read(ctx, resources.Subscriptions, string(args.ID))
		if err != nil {
			return nil, err
		}
		if own := idOf(resources.Subscriptions.Field(slot + "_id").Text(s)); own != nil {
			return c.save(ctx, key, resources.Addresses, own, args.Address.values())
		}
		return c.service.GiveAddress(ctx, c.Who, s.Head().ID, slot, args.Address.values().edit(resources.Addresses, key))
	}, resources.Addresses, resources.Subscriptions)
}
