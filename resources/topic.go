package resources

import (
	"maps"
	"slices"
	"strings"

	"rondo/resources/schema"
)

const hookFailed = "got no usable answer from its hook"

var transactionVerbs = map[string]string{"succeeded": "succeeded", "failed": "failed"}

var gatewayVerbs = map[string]string{"brake": "has had its dunning stopped", "lift_brake": "has had its brake lifted"}

// topics gives each resource type its noun, and each of its events the words that tell it.
var topics = map[string]struct {
	noun  string
	verbs map[string]string
}{
	"order_subscriptions": {"Subscription", map[string]string{
		"create": "was created", "activate": "was activated", "deactivate": "was deactivated",
		"cancel": "was cancelled", "destroy": "was deleted", "update": "was changed", "renewal": "renews soon",
		"skip": "skipped a run", "undo_skip": "had a skip undone", "run_now": "was run on request", "tagged": "had its tags changed",
		NoteVerb: "was given a note", "offer": "was made an offer before cancelling", "accept_offer": "had its offer taken",
		"last_run_succeeded": "was renewed", "last_run_failed": "could not be renewed", "hook_fail": hookFailed,
	}},
	"recurring_order_copies": {"Run", map[string]string{
		"create": "was created", "start": "started", "complete": "completed", "fail": "failed", "abort": "was missed",
	}},
	"orders": {"Order", map[string]string{
		"create": "was created", "place": "was placed", "authorize": "was authorized", "approve": "was approved",
		"pay": "was paid", "void": "was voided", "refund": "was refunded", "cancel": "was cancelled",
		"authorization_expiring": "has an authorization that lapses soon", "authorization_lapse": "has lost its authorization",
		"create_subscriptions": "had its subscriptions created", "cancel_subscriptions": "had its subscriptions cancelled", "tagged": "had its tags changed",
		"hook_fail": hookFailed,
	}},
	"authorizations":           {"Authorization", transactionVerbs},
	"captures":                 {"Capture", transactionVerbs},
	"voids":                    {"Void", transactionVerbs},
	"refunds":                  {"Refund", transactionVerbs},
	"payment_attempts":         {"Payment", map[string]string{"stall": "still has no clear answer", "fault": "waits for the merchant"}},
	"payment_sessions":         {"Payment session", map[string]string{"complete": "was completed", "expire": "expired", "void": "had its payment given back"}},
	"disputes":                 {"Dispute", map[string]string{"create": "was opened", "update": "was changed", "win": "was won", "lose": "was lost"}},
	"external_gateways":        {"Gateway", gatewayVerbs},
	"stripe_gateways":          {"Gateway", gatewayVerbs},
	"memberships":              {"Membership", map[string]string{"create": "began", "extend": "was extended", "lapse": "lapsed", "cancel": "was cancelled"}},
	"customers":                {"Customer", map[string]string{"create": "was created", "anonymize": "was anonymized", "tagged": "had its tags changed"}},
	"customer_payment_sources": {"Payment source", map[string]string{"create": "was saved", "expiring": "expires soon", "update": "was renewed by its bank", "detach": "was removed at the gateway"}},
}

// Topics returns everything that a webhook can listen to, wildcards too.
func Topics() []string {
	all := []string{"*"}
	for _, prefix := range slices.Sorted(maps.Keys(topics)) {
		all = append(all, prefix+".*")
		for _, verb := range slices.Sorted(maps.Keys(topics[prefix].verbs)) {
			all = append(all, prefix+"."+verb)
		}
	}
	return all
}

// TopicTypes returns the resource types whose events a topic covers.
func TopicTypes(topic string) []string {
	if topic == "*" {
		return slices.Sorted(maps.Keys(topics))
	}
	prefix, _, _ := strings.Cut(topic, ".")
	return []string{prefix}
}

// topicCovers reports whether a webhook's topic includes an event's name.
func topicCovers(topic, name string) bool {
	prefix, wild := strings.CutSuffix(topic, "*")
	return topic == name || wild && strings.HasPrefix(name, prefix)
}

// HasEvents reports whether anything that happens to a record of a kind is told.
func HasEvents(kind *schema.Kind) bool { return topics[kind.Type].verbs != nil }
