package messages

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// SaveEvent sends an event again, if it has _trigger. A webhook that had it gets the
// same body and webhook-id. One that was made later gets the subject as it is now.
func SaveEvent(c *change.Change, event *resources.Event) error {
	if !event.AskTrigger {
		return nil
	}
	c.Touch(event) // So that it is not purged from under its new deliveries.
	earlier := withoutBodies(c, store.Eq("event_id", event.ID))
	var sendings []change.Sending
	for _, hook := range unit.Where[*resources.Webhook](c, nil) {
		if !hook.Wants(event) {
			continue
		}
		if i := slices.IndexFunc(earlier, func(d *resources.Delivery) bool { return d.WebhookID == hook.ID }); i >= 0 {
			repeatWhole(c, earlier[i].ID, hook)
			continue
		}
		for _, subject := range c.Find(resources.Catalog.Kind(event.ResourceType), "id", event.ResourceID) {
			sendings = append(sendings, change.Sending{Notice: change.Notice{Event: event, Subject: subject}, Hook: hook})
		}
	}
	return c.Deliver(sendings)
}

// repeatWhole is repeat for a delivery that the change holds without its body.
func repeatWhole(c *change.Change, id string, hook *resources.Webhook) {
	found, err := c.Shop.DB.Store.Find(c.Context(), store.Query{Kind: resources.Deliveries, Where: store.Eq("id", id)})
	c.Fail(err)
	for _, d := range schema.Typed[*resources.Delivery](found) {
		repeat(c, d, hook)
	}
}

// Resend sends one delivery again, and returns the new one.
func Resend(c *change.Change, id string) (schema.Record, error) {
	d := unit.Get[*resources.Delivery](c, id)
	if d == nil {
		return nil, change.NotFound(resources.Deliveries, id)
	}
	hook := unit.Get[*resources.Webhook](c, d.WebhookID)
	if hook == nil || !hook.Enabled() {
		return nil, problem.New(problem.Validation, "the webhook is disabled; enable it first")
	}
	event := unit.Get[*resources.Event](c, d.EventID)
	if event == nil {
		return nil, change.NotFound(resources.Deliveries, id) // It has just been purged with its event.
	}
	c.Touch(event)
	return repeat(c, d, hook), nil
}

func repeat(c *change.Change, d *resources.Delivery, hook *resources.Webhook) *resources.Delivery {
	again := d.Repeat(hook)
	c.Insert(again)
	c.Wake()
	return again
}

// SaveEmail sends a failed email again, if it has _resend. A customer's own goes to the address that they have now.
func SaveEmail(c *change.Change, e *resources.Email) error {
	if !e.AskResend {
		return nil
	}
	if !change.HasMailServer(c) {
		return problem.Invalid("_resend", "email is off; add a mail server under Settings, or start Rondo with --smtp-url and --mail-from")
	}
	s := unit.Get[*resources.Subscription](c, e.SubscriptionID)
	if err := e.Resend(s, c.Now); err != nil {
		return err
	}
	if customer := unit.Get[*resources.Customer](c, e.CustomerID); customer != nil {
		e.To = customer.Email
	}
	if resources.IsAnonymous(e.To) {
		return problem.Invalid("_resend", "the customer has been anonymized")
	}
	c.Wake()
	return nil
}
