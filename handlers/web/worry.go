package web

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// worry is a kind of record that needs attention, and where to find those.
type worry struct {
	Count            int64
	Noun, What, Href string
	kind             *schema.Kind
	where            store.Cond
}

var (
	undecided     = store.Eq("status", string(resources.DisputeInquiry), string(resources.DisputeOpen))
	lapsing       = store.Null{Field: "hold_warned_at", Not: true}
	awaitingHook  = store.Null{Field: "hook_error", Not: true}
	awaitingUsage = store.Null{Field: "usage_error", Not: true}
	unsubscribed  = store.And{store.Null{Field: "ask_again_at", Not: true}, awaitingHook}
)

func worries() []worry {
	subscriptions := func(what, status string) worry {
		return worry{Noun: "subscription", What: what, Href: "/admin/subscriptions?status=" + status, kind: resources.Subscriptions, where: inState(status)}
	}
	braked := func(kind *schema.Kind) worry {
		return worry{Noun: "gateway", What: "declining nearly every renewal", Href: "/admin/settings/payments", kind: kind, where: store.Null{Field: "braked_at", Not: true}}
	}
	return []worry{
		subscriptions("past due", "past_due"),
		subscriptions("stopped after failed payments", "payment_failed"),
		subscriptions("stopped because an order could not be filled", "unfulfillable"),
		{Noun: "payment", What: "waiting for you to mend a gateway", Href: "/admin/settings/payments", kind: resources.PaymentAttempts, where: store.Eq("merchant_fault", true)},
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
