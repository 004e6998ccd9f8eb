package service

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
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
			again := resources.NewDelivery(hook, event, earlier[i].Body)
			again.RepeatOf, c.wake = earlier[i].MessageID(), true
			c.Insert(again)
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
