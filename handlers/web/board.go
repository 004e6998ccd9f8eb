package web

import (
	"context"
	"errors"
	"sync"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/access"
	"rondo/service/memory"
	"rondo/store"
)

const (
	outlookDays = 30
	// smallShop is the most subscriptions whose figures are worked out afresh for every visit.
	smallShop = 1000
	// patience is how long a larger shop's overview waits for new figures, before it shows the last ones.
	patience = 2 * time.Second
)

// standing is the figures of the overview. They are the same for all staff.
type standing struct {
	Figures  *resources.Figures
	forecast *resources.Forecast
	// NoForecast says why there is none.
	NoForecast string
	Worries    []worry
}

// worry is a kind of record that needs attention, and where to find those.
type worry struct {
	Count            int64
	Noun, What, Href string
	kind             *schema.Kind
	where            store.Cond
}

var (
	undecided    = store.Eq("status", string(resources.DisputeInquiry), string(resources.DisputeOpen))
	lapsing      = store.Null{Field: "hold_warned_at", Not: true}
	awaitingHook = store.Null{Field: "hook_error", Not: true}
	unsubscribed = store.And{store.Null{Field: "ask_again_at", Not: true}, awaitingHook}
)

func worries() []worry {
	subscriptions := func(what, status string) worry {
		return worry{Noun: "subscription", What: what, Href: "/admin/subscriptions?status=" + status, kind: resources.Subscriptions, where: inState(status)}
	}
	braked := func(kind *schema.Kind) worry {
		return worry{Noun: "gateway", What: "declining nearly every renewal", Href: "/admin/settings", kind: kind, where: store.Null{Field: "braked_at", Not: true}}
	}
	return []worry{
		subscriptions("past due", "past_due"),
		subscriptions("stopped after failed payments", "payment_failed"),
		subscriptions("stopped because an order could not be filled", "unfulfillable"),
		{Noun: "payment", What: "waiting for you to mend a gateway", Href: "/admin/settings", kind: resources.PaymentAttempts, where: store.Eq("merchant_fault", true)},
		subscriptions("waiting for you to mend a hook", "awaiting_hook"),
		{Noun: "order", What: "without subscriptions until you mend a hook", Href: "/admin/orders?status=awaiting_hook", kind: resources.Orders, where: unsubscribed},
		braked(resources.StripeGateways), braked(resources.ExternalGateways),
		{Noun: "dispute", What: "to answer", Href: "/admin/orders?payment_status=disputed", kind: resources.Disputes, where: undecided},
		{Noun: "order", What: "to capture before the hold on the card lapses", Href: "/admin/orders?payment_status=lapsing", kind: resources.Orders, where: lapsing},
		subscriptions("waiting for a way to pay", "pending"),
		{Noun: "payment", What: "without a clear answer from the gateway", Href: "/admin/orders?payment_status=in_progress", kind: resources.PaymentAttempts, where: store.Eq("stalled", true)},
		{Noun: "webhook", What: "failing", Href: "/admin/webhooks", kind: resources.Webhooks, where: store.And{store.Compare{Field: "circuit_failure_count", Op: store.Greater, Value: int64(0)}, store.Null{Field: "disabled_at"}}},
		{Noun: "webhook", What: "disabled because the endpoint is gone", Href: "/admin/webhooks", kind: resources.Webhooks, where: store.Null{Field: "disabled_reason", Not: true}},
		{Noun: "email", What: "waiting for the mail server", Href: "/admin/emails?status=pending", kind: resources.Emails, where: store.And{store.Eq("lane", resources.MailLane), store.Null{Field: "next_attempt_at", Not: true}}},
	}
}

func workOut(ctx context.Context, svc *service.Service, who access.Caller) (*standing, error) {
	var s standing
	var figuresErr, err error
	s.Figures, figuresErr = svc.Statistics(ctx, who)
	if figuresErr == nil {
		err = s.lookAhead(ctx, svc, who)
	}
	for _, w := range worries() {
		_, totals, countErr := svc.List(ctx, who, service.Listing{Query: store.Query{Kind: w.kind, Where: w.where, Limit: 1}, Count: true})
		if w.Count, err = totals.Count, errors.Join(err, countErr); w.Count > 0 {
			s.Worries = append(s.Worries, w)
		}
	}
	return &s, errors.Join(figuresErr, err)
}

// board keeps the last standing, since in a large shop working one out reads every subscription.
// Such a shop spends at most a twentieth of its time on that, however often the page is loaded.
type board struct {
	mu   sync.Mutex
	last *standing
	err  error
	// working is closed when the work in hand ends, and restUntil is when a slow one may start again.
	working   chan struct{}
	restUntil time.Time
}

// standing returns the newest that there is, if any, and whether another is being worked out.
func (b *board) standing(v *visit) (s *standing, renewing bool, err error) {
	if len(v.list(store.Query{Kind: resources.Subscriptions, Offset: smallShop, Limit: 1, Only: []string{"id"}})) == 0 {
		s, err = workOut(v.Context(), v.site.Service, v.who)
		return s, false, err
	}
	b.mu.Lock()
	began := v.site.RealTime()
	if b.working == nil && !began.Before(b.restUntil) {
		b.working, b.err = make(chan struct{}), nil
		go b.renew(memory.Without(context.WithoutCancel(v.Context())), v.site, v.who, began)
	}
	working, slow := b.working, !b.restUntil.IsZero()
	b.mu.Unlock()
	if !slow {
		select {
		case <-working:
		case <-time.After(patience):
		}
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.last, b.working != nil, b.err
}

func (b *board) renew(ctx context.Context, s *site, who access.Caller, began time.Time) {
	next, err := workOut(ctx, s.Service, who)
	b.mu.Lock()
	defer b.mu.Unlock()
	close(b.working)
	b.working, b.err, b.restUntil = nil, err, time.Time{}
	if err != nil {
		return
	}
	now := s.RealTime()
	if b.last = next; now.Sub(began) > patience {
		b.restUntil = now.Add(19 * now.Sub(began))
	}
}
