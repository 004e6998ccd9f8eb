package service

import (
	"context"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/messages"
	"rondo/service/internal/payments"
	"rondo/service/unit"
	"rondo/store"
)

// Job is a type of background work.
type Job string

// The jobs.
const (
	// AdvanceSubscriptions does renewals, notices and scheduled endings.
	AdvanceSubscriptions Job = "subscriptions"
	// AskBeforeRuns does the renewals of a model that has a before_run_url. It has one lane for each, so that a slow hook holds up no other.
	AskBeforeRuns Job = "run_hooks"
	// AskBeforeSubscribing makes the subscriptions of orders that wait for a before_subscribe_url.
	AskBeforeSubscribing Job = "subscribe_hooks"
	// AskForUsage asks the usage_url of plans before their bills.
	AskForUsage Job = "usage_hooks"
	// CallGateway charges and settles payment attempts. It has one lane for each gateway.
	CallGateway Job = "payments"
	// WarnOfExpiry announces cards that are about to expire.
	WarnOfExpiry Job = "cards"
	// WarnOfLapse announces authorizations that are about to run out.
	WarnOfLapse Job = "holds"
	// CheckSessions asks gateways about payment sessions that are still open.
	CheckSessions Job = "sessions"
	// LapseMemberships ends those that were not renewed.
	LapseMemberships Job = "memberships"
	// ApplyBulk takes a bulk operation some way further.
	ApplyBulk Job = "bulk"
	// SendWebhooks has one lane for each webhook, so that a slow one holds up no other.
	SendWebhooks Job = "webhooks"
	// SendEmails hands emails to the mail server.
	SendEmails Job = "emails"
	// EraseCustomers anonymizes those for whom that has been asked.
	EraseCustomers Job = "erasures"
	// Purge deletes expired records. It has one lane for each kind that expires.
	Purge Job = "purge"
	// MoveClock takes the test clock to its target. The workers do it themselves, with StepClock.
	MoveClock Job = "clock"
)

// Lane is a line of work that waits in the database, in the order of a due time.
type Lane struct {
	Job Job
	Key string
	// Width is set if the lane has limits of its own.
	Width resources.Width

	store   store.Store
	kind    *schema.Kind
	waiting store.Cond
	dueBy   string
	now     time.Time
	// alsoDue selects records that are due before their time.
	alsoDue store.Cond
	// probeAt, if set, closes the lane but for one record at that time.
	probeAt time.Time
	// heldUntil, if set, closes the lane until then.
	heldUntil time.Time
	// byID is true where no index has the due time, and the ids are in its order.
	byID bool
	// free selects the due records that no process has leased.
	free store.Cond
}

// Lanes returns the lanes whose work follows the shop's clock, and the clock's own if it is on the move.
func (s *Service) Lanes(ctx context.Context) ([]Lane, error) {
	c := s.shop.Look(ctx)
	lanes := s.lanes(c)
	if s.Site.TestMode {
		if clock := unit.Get[*resources.Clock](c, resources.ClockID); clock != nil && !clock.Target.IsZero() {
			lane := newLane(c, MoveClock, "", resources.Clocks, "target")
			lane.now = clock.Target
			lanes = append(lanes, lane)
		}
	}
	return lanes, c.Result(nil)
}

func newLane(c *change.Change, job Job, key string, kind *schema.Kind, dueBy string) Lane {
	return Lane{Job: job, Key: key, store: c.Shop.DB.Store, kind: kind, dueBy: dueBy, now: c.Now}
}

// lanes puts a lane before those that its work feeds.
func (s *Service) lanes(c *change.Change) []Lane {
	lanes := []Lane{newLane(c, ApplyBulk, "", resources.BulkOperations, "due_at")}
	if !c.Held() {
		lanes = append(lanes, subscriptionLanes(c)...)
	}
	if online := paymentLanes(c); online != nil {
		lanes = append(lanes, newLane(c, CheckSessions, "", resources.PaymentSessions, "due_at"))
		lanes = append(append(lanes, online...), newLane(c, WarnOfLapse, "", resources.Orders, "due_at"))
	}
	lanes = append(lanes, newLane(c, WarnOfExpiry, "", resources.CustomerPaymentSources, "due_at"), newLane(c, EraseCustomers, "", resources.Customers, "due_at"))
	hooks := unit.Where[*resources.Webhook](c, store.Null{Field: "disabled_at"})
	for _, hook := range hooks {
		lane := newLane(c, SendWebhooks, hook.ID, resources.Deliveries, "due_at")
		lane.waiting, lane.probeAt = store.Eq("lane", hook.ID), hook.ProbeAt
		lane.heldUntil, lane.Width = hook.HeldUntil, messages.LaneWidth(len(hooks))
		if hook.Resets > 0 {
			lane.alsoDue = store.Compare{Field: "resets", Op: store.Less, Value: hook.Resets}
		}
		lanes = append(lanes, lane)
	}
	if s.sender.CanMail(c) && !c.Held() {
		lane := newLane(c, SendEmails, "", resources.Emails, "due_at")
		lane.waiting, lane.free = store.Eq("lane", resources.MailLane), unleased(c)
		lanes = append(lanes, lane)
	}
	return lanes
}

func subscriptionLanes(c *change.Change) (lanes []Lane) {
	for _, model := range unit.Where[*resources.SubscriptionModel](c, store.Or{store.Eq("was_manual", true), store.Eq("was_hooked", true)}) {
		// This hands back to the workers what was parked while a model's runs were by hand.
		if model.WasManual && model.AutomaticRuns {
			lane := newLane(c, AdvanceSubscriptions, model.ID, resources.Subscriptions, "created_at")
			lane.waiting = store.Eq("parked_by", model.ID)
			lanes = append(lanes, lane)
		}
		if model.WasHooked {
			lane := newLane(c, AskBeforeRuns, model.ID, resources.Subscriptions, "ask_at")
			lane.waiting, lane.Width = store.Eq("hooked_by", model.ID), resources.Limits{AtOnce: model.HooksAtOnce, PerSecond: model.HooksAtOnce}.Width()
			lanes = append(lanes, lane)
		}
	}
	lanes = append(lanes, newLane(c, AskBeforeSubscribing, "", resources.Orders, "ask_again_at"), newLane(c, AskForUsage, "", resources.Subscriptions, "usage_ask_at"))
	return append(lanes, newLane(c, AdvanceSubscriptions, "", resources.Subscriptions, "due_at"), newLane(c, LapseMemberships, "", resources.Memberships, "due_at"))
}

// paymentLanes returns a lane for each gateway, so that one that is down delays no other.
func paymentLanes(c *change.Change) (lanes []Lane) {
	for _, gateway := range payments.Gateways(c) {
		lane := newLane(c, CallGateway, gateway.Head().ID, resources.PaymentAttempts, "due_at")
		lane.waiting, lane.heldUntil, lane.Width = store.Eq("payment_gateway_id", lane.Key), gateway.Brake().HeldUntil, gateway.Limits().Width()
		lane.free = unleased(c)
		if c.Held() {
			lane.waiting = store.And{lane.waiting, store.Eq("renewal", false)}
		}
		lanes = append(lanes, lane)
	}
	return lanes
}

func unleased(c *change.Change) store.Cond {
	return store.Or{store.Null{Field: "leased_until"}, store.Compare{Field: "leased_until", Op: store.AtMost, Value: c.RealTime()}}
}

func (l Lane) due() store.Cond {
	var due store.Cond = store.Compare{Field: l.dueBy, Op: store.AtMost, Value: l.now}
	switch {
	case !l.probeAt.IsZero():
		return l.waiting
	case l.alsoDue != nil:
		due = store.Or{due, l.alsoDue}
	}
	return store.And{l.waiting, due, l.free}
}

func (l Lane) first(ctx context.Context, where store.Cond, limit int) ([]schema.Record, error) {
	q := store.Query{Kind: l.kind, Where: where, Limit: limit, Only: []string{"id", l.dueBy}}
	if !l.byID {
		q.Sort = []store.Order{{Field: l.dueBy}}
	}
	return l.store.Find(ctx, q)
}

// Due returns the ids of up to limit records that are due, the longest overdue first.
func (l Lane) Due(ctx context.Context, limit int) ([]string, error) {
	if l.probeAt.After(l.now) || l.heldUntil.After(l.now) {
		return nil, nil
	}
	if !l.probeAt.IsZero() {
		limit = 1
	}
	records, err := l.first(ctx, l.due(), limit)
	return schema.IDsOf(records), err
}

// next returns when the lane next has work, or the zero time if it has none waiting.
func (l Lane) next(ctx context.Context) (time.Time, error) {
	if l.alsoDue != nil {
		if due, err := l.Due(ctx, 1); err != nil || len(due) > 0 {
			return l.now, err
		}
	}
	first, err := l.first(ctx, store.And{l.waiting, store.Null{Field: l.dueBy, Not: true}}, 1)
	if err != nil || len(first) == 0 {
		return time.Time{}, err
	}
	if !l.probeAt.IsZero() {
		return l.probeAt, nil
	}
	at, _ := l.kind.Field(l.dueBy).Get(first[0]).(time.Time)
	if at.Before(l.heldUntil) {
		return l.heldUntil, nil
	}
	return at, nil
}
