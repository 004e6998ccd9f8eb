package change

import (
	"context"
	"log/slog"

	"rondo/gateways/mail"
	"rondo/gateways/outbound"
	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/auth"
	"rondo/service/graph"
	"rondo/service/memory"
	"rondo/service/metrics"
	"rondo/service/unit"
)

// Shop begins and commits the changes of one installation, and holds what they share.
type Shop struct {
	DB      *unit.DB
	Log     *slog.Logger
	Metrics *metrics.Metrics
	Auth    *auth.Authority
	Guard   outbound.Guard
	// Languages are those that customers are spoken to in.
	Languages *locale.Set
	// MailTemplates returns those that this process writes emails with.
	MailTemplates func() (*mail.Templates, error)
	// Render writes the JSON:API document of one record, as a role may see it.
	Render func(role schema.Role, g *graph.Graph) ([]byte, error)
	// WakeWorkers asks for a sweep now rather than at the next tick.
	WakeWorkers func()
	TestMode    bool
	// OrganizationID tells this installation from every other. A restored copy keeps it.
	OrganizationID string

	numbers numbers
}

// begin returns a change whose time is the shop's.
func (s *Shop) begin(u *unit.Unit, who access.Caller) *Change {
	if s.TestMode {
		if clock := unit.Get[*resources.Clock](u, resources.ClockID); clock != nil && !clock.Now.IsZero() {
			u.Now = clock.Now
		}
	}
	return &Change{Unit: u, Shop: s, Who: who, Actor: who.Actor()}
}

// Trial returns a change that is never committed. The rules work in it as in
// any other, so it shows whether they would refuse something.
func (s *Shop) Trial(ctx context.Context, who access.Caller) *Change {
	return s.begin(s.DB.Begin(ctx), who)
}

// Look returns a change that is only read from.
func (s *Shop) Look(ctx context.Context) *Change { return s.Trial(ctx, access.System) }

// Sketch is a Trial that reads faster, as it cannot tell which fields have changed.
func (s *Shop) Sketch(ctx context.Context, who access.Caller) *Change {
	return s.begin(s.DB.Sketch(ctx), who)
}

// Commit runs a use case, and commits it with its events and emails. It runs it
// again if another commit came first, so the use case must act on nothing but its change.
func (s *Shop) Commit(ctx context.Context, who access.Caller, useCase func(*Change) error) error {
	return unit.Retry(ctx, func() error { return s.try(ctx, who, useCase) })
}

func (s *Shop) try(ctx context.Context, who access.Caller, useCase func(*Change) error) error {
	var c *Change
	endTurn := func() {}
	defer func() { endTurn() }()
	err := s.DB.Try(ctx, func(u *unit.Unit) error {
		c = s.begin(u, who)
		c.numbers = &s.numbers
		if err := useCase(c); err != nil {
			return err
		}
		c.insertEmails()
		err := c.insertEvents()
		if err == nil {
			endTurn, err = c.awaitTurn()
		}
		return err
	})
	if err != nil {
		return err
	}
	memory.Of(ctx).Committed()
	s.countRuns(c.notices)
	if c.wake {
		s.WakeWorkers()
	}
	return nil
}

// runOutcomes gives each event that ends a run its label in the metrics.
var runOutcomes = map[string]resources.RunStatus{
	"recurring_order_copies.complete": resources.RunCompleted,
	"recurring_order_copies.fail":     resources.RunFailed,
	"recurring_order_copies.abort":    resources.RunAborted,
}

func (s *Shop) countRuns(committed []Notice) {
	for _, n := range committed {
		if outcome, ended := runOutcomes[n.Event.Name]; ended {
			s.Metrics.Runs.WithLabelValues(string(outcome)).Inc()
		}
	}
}
