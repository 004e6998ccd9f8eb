// Package messages owns what leaves the shop after a commit: webhooks and their
// deliveries, emails, and the sign-in links in them. The other rooms only emit
// events and ask for emails through their change; none of them sends anything.
package messages

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/graph"
	"rondo/service/internal/change"
)

// SaveWebhook gives a new webhook its secret, takes its triggers, and checks its URL and includes.
func SaveWebhook(c *change.Change, hook *resources.Webhook, edit change.Edit) error {
	if edit.Creates() {
		hook.SharedSecret = resources.NewSigningSecret()
	}
	moved := !edit.Creates() && c.Changed(hook, "callback_url")
	if hook.AskReset {
		hook.ResetCircuit()
	}
	if hook.AskReset || moved {
		hook.HeldUntil = time.Time{}
	}
	if hook.AskReset || hook.AskEnable {
		c.Wake()
	}
	problems := problem.Of(hook.Flip(c.Now))
	if hook.Enabled() {
		hook.DisabledReason = ""
	}
	if !edit.Creates() {
		problems.Add(problem.Of(hook.Rotate(&hook.SharedSecret, c.RealTime()))...)
	}
	problems.Add(change.CheckURL(c, hook, "callback_url"), checkIncludes(hook))
	return problems.Err()
}

// checkIncludes takes a path that any subject of the topic has. The others leave it out.
func checkIncludes(hook *resources.Webhook) *problem.Problem {
	var subjects []*schema.Kind
	for _, typ := range resources.TopicTypes(hook.Topic) {
		subjects = append(subjects, resources.Catalog.Kind(typ))
	}
	for _, path := range hook.IncludeResources {
		followed, refusal := graph.Resolve(subjects, path)
		if refusal != nil {
			return problem.Invalid("include_resources", "%s", refusal.Detail)
		}
		if slices.ContainsFunc(followed, func(r *schema.Relationship) bool { return r.Picked }) {
			return problem.Invalid("include_resources", "%q is a choice that only a checkout has, so it cannot go in a webhook", path)
		}
		if slices.ContainsFunc(followed, func(r *schema.Relationship) bool { return r.Wide }) {
			return problem.Invalid("include_resources", "%q grows with the whole shop, so it cannot go in a webhook", path)
		}
	}
	return nil
}
