package service

import (
	"cmp"
	"context"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/graph"
	"rondo/service/unit"
)

func (c *change) saveWebhook(hook *resources.Webhook, edit Edit) error {
	if edit.Creates() {
		hook.SharedSecret = resources.NewSigningSecret()
	}
	if hook.AskReset {
		hook.ResetCircuit()
	}
	c.wake = hook.AskReset || hook.AskEnable
	problems := problem.Of(hook.Flip(c.Now))
	problems.Add(c.checkURL(hook, "callback_url"), checkIncludes(hook))
	return problems.Err()
}

// checkURL refuses a new outgoing URL that could never be called.
func (c *change) checkURL(record schema.Record, field string) *problem.Problem {
	if url := record.Kind().Field(field).Text(record); url != "" && c.Changed(record, field) {
		if err := c.service.guard.CheckURL(url); err != nil {
			return problem.Invalid(field, "%v", err)
		}
	}
	return nil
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
		if slices.ContainsFunc(followed, func(r *schema.Relationship) bool { return r.Wide }) {
			return problem.Invalid("include_resources", "%q grows with the whole shop, so it cannot go in a webhook", path)
		}
	}
	return nil
}

// saveEvent sends an event again. A webhook that had it gets the same body and
// webhook-id. One that was made later gets the subject as it is now.
func (c *change) saveEvent(event *resources.Event) error {
	if !event.AskTrigger {
		return nil
	}
	earlier := unit.All[*resources.Delivery](c, "event_id", event.ID)
	for _, hook := range unit.Where[*resources.Webhook](c, nil) {
		if !hook.Wants(event) {
			continue
		}
		if i := slices.IndexFunc(earlier, func(d *resources.Delivery) bool { return d.WebhookID == hook.ID }); i >= 0 {
			c.Insert(earlier[i].Repeat(hook))
			c.wake = true
			continue
		}
		for _, subject := range c.Find(resources.Catalog.Kind(event.ResourceType), "id", event.ResourceID) {
			if err := c.send(hook, happening{event, subject}); err != nil {
				return err
			}
		}
	}
	return nil
}

// Resend is an event's _trigger for one webhook: it sends a delivery again. It returns the new one.
func (s *Service) Resend(ctx context.Context, who access.Caller, id string, key *Key) (again schema.Record, err error) {
	if err := who.May(schema.Update, resources.Events); err != nil {
		return nil, err
	}
	err = s.commit(ctx, who, func(c *change) error {
		d := unit.Get[*resources.Delivery](c, id)
		if err := c.checkKey(key); err != nil || d == nil {
			return cmp.Or[error](err, notFound(resources.Deliveries, id))
		}
		hook := unit.Get[*resources.Webhook](c, d.WebhookID)
		if hook == nil || !hook.Enabled() {
			return problem.New(problem.Validation, "the webhook is disabled; enable it first")
		}
		again, c.wake = d.Repeat(hook), true
		c.Insert(again)
		c.spendKey(key, again)
		return nil
	})
	key.spent = err == nil
	return again, err
}
