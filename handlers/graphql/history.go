package graphql

import (
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

func (s subscription) History(ctx context.Context, args pageArgs) (*page[historyEntry], error) {
	lastFirst := store.Query{Sort: []store.Order{{Field: "id", Desc: true}}}
	return pageOf[historyEntry](ctx, args, lastFirst, func(ctx context.Context, l service.Listing) ([]schema.Record, service.Totals, error) {
		return s.service.History(ctx, s.Who, s.record.ID, l)
	})
}

type historyEntry struct{ node[*resources.Event] }

func (e historyEntry) Name() string      { return e.record.Name }
func (e historyEntry) Message() *string  { return e.text(e.record.Message) }
func (e historyEntry) Actor() string     { return e.record.Actor }
func (e historyEntry) Changes() *anyJSON { return e.stored(e.record, "changes") }

type pause struct {
	StartsAt dateTime
	EndsAt   *dateTime
	Reason   string
}

func (s subscription) Pauses(ctx context.Context) (*[]pause, error) {
	if err := s.spend(ctx, readCost); err != nil {
		return nil, err
	}
	pauses, err := s.service.Pauses(ctx, s.Who, s.record)
	return new(each(pauses, func(p resources.Pause) pause { return pause{dateTime(p.From), timeOf(p.Until), string(p.Reason)} })), err
}

type cycle struct {
	Number           *long
	StartsAt, EndsAt dateTime
	Paid             bool
}

func (s subscription) CurrentCycle(ctx context.Context) (*cycle, error) {
	if err := s.spend(ctx, previewCost); err != nil {
		return nil, err
	}
	current, err := s.service.CurrentCycle(ctx, s.Who, s.record.ID)
	if current == nil {
		return nil, err
	}
	return &cycle{orNull(long(current.Number)), dateTime(current.From), dateTime(current.To), current.Paid}, err
}
