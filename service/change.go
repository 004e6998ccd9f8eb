package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/graph"
	"rondo/service/unit"
)

// change is one attempt at a use case: a unit, who asked for it, and the events that commit with it.
type change struct {
	*unit.Unit
	service *Service
	who     access.Caller
	// actor is who the events name: the caller, or whoever asked for a payment that is now settled.
	actor  string
	events []happening
	// letters become emails at the commit, if there is a mail server.
	letters []resources.Email
	// paying is an order that the change leaves with an open payment attempt.
	paying *resources.Order
	// rehearsal is set if every gateway is taken to say yes, and nothing will be committed.
	rehearsal bool
	// foresight, if set, makes a rehearsal of the future: it is told of each order in place of its being made.
	foresight func(draft)
	// byHand is set if someone asked for the runs, so that automatic_runs does not hold them back.
	byHand bool
	// committed, if set, is called after the commit.
	committed func()
	// wake is set if the commit leaves work that is due at once.
	wake bool
}

type happening struct {
	event   *resources.Event
	subject schema.Record
}

// begin returns a change whose time is the shop's.
func (s *Service) begin(u *unit.Unit, who access.Caller) *change {
	if s.Site.TestMode {
		if clock := unit.Get[*resources.Clock](u, resources.ClockID); clock != nil && !clock.Now.IsZero() {
			u.Now = clock.Now
		}
	}
	return &change{Unit: u, service: s, who: who, actor: who.Actor()}
}

// look returns a change that is only read from.
func (s *Service) look(ctx context.Context) *change { return s.begin(s.db.Begin(ctx), access.System) }

// trial returns a change of its own that takes every gateway to say yes, and is never committed.
func (s *Service) trial(ctx context.Context, who access.Caller) *change {
	c := s.begin(s.db.Begin(ctx), who)
	c.rehearsal = true
	return c
}

// try runs a use case once, and commits it with its events and their deliveries.
func (s *Service) try(ctx context.Context, who access.Caller, useCase func(*change) error) error {
	var c *change
	err := s.db.Try(ctx, func(u *unit.Unit) error {
		c = s.begin(u, who)
		if err := useCase(c); err != nil {
			return err
		}
		c.postLetters()
		return c.announce()
	})
	if err != nil {
		return err
	}
	s.countRuns(c.events)
	if c.committed != nil {
		c.committed()
	}
	if c.wake {
		s.queue.Wake()
	}
	return nil
}

// commit is try, repeated until no other commit comes first.
func (s *Service) commit(ctx context.Context, who access.Caller, useCase func(*change) error) error {
	return unit.Retry(ctx, func() error { return s.try(ctx, who, useCase) })
}

// emit records that a verb, such as "place", happened to a subject.
func (c *change) emit(subject schema.Record, verb string) *resources.Event {
	if c.foresight != nil {
		return &resources.Event{}
	}
	event := resources.NewEvent(subject, verb, c.actor)
	c.Insert(event)
	c.events = append(c.events, happening{event, subject})
	return event
}

// announce adds a delivery of each event for each webhook that wants it. The
// bodies are written now, so that they show the records as this commit leaves them.
func (c *change) announce() error {
	if len(c.events) == 0 {
		return nil
	}
	c.Seal()
	for _, hook := range unit.Where[*resources.Webhook](c, nil) {
		var wanted []happening
		var subjects []schema.Record
		for _, h := range c.events {
			if hook.Wants(h.event) {
				wanted, subjects = append(wanted, h), append(subjects, h.subject)
			}
		}
		c.preload(subjects, hook.IncludeResources...)
		for _, h := range wanted {
			if err := c.send(hook, h); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *change) send(hook *resources.Webhook, h happening) error {
	body, err := c.document(h.subject, hook.IncludeResources, schema.Reader)
	if err == nil {
		c.Insert(resources.NewDelivery(hook, h.event, string(body)))
		c.wake = true
	}
	return err
}

// preload reads what the documents of many records include, so that each has nothing left to read.
func (c *change) preload(subjects []schema.Record, include ...string) {
	_, err := graph.Load(subjects, graph.NewInclude(include), c.related)
	c.Fail(err)
}

// document renders a record as the change has left it.
func (c *change) document(subject schema.Record, include []string, role schema.Role) ([]byte, error) {
	g, err := graph.Load([]schema.Record{subject}, graph.NewInclude(include), c.related)
	if err != nil {
		return nil, err
	}
	return c.service.render(c.service.Site, role, g)
}

// related is a graph.Source that sees the change's own writes.
func (c *change) related(r *schema.Relationship, target *schema.Kind, keys []string) ([]schema.Record, error) {
	if r.Wide {
		return nil, nil
	}
	return c.Find(target, r.Foreign, keys...), nil
}

// follow returns the record that a to-one relationship points at, or nil.
func (c *change) follow(owner schema.Record, name string) schema.Record {
	r := owner.Kind().Relationship(name)
	for _, target := range r.Targets {
		if found := c.Find(target, "id", r.Keys(owner)...); len(found) > 0 {
			return found[0]
		}
	}
	return nil
}
