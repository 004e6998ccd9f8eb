package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

func healthOf(hook *resources.Webhook) badge {
	switch {
	case hook.DisabledReason != "":
		return badge{"Disabled", "bad"}
	case !hook.Enabled():
		return badgeOf("disabled")
	case hook.CircuitOpen():
		return badge{"Circuit open", "bad"}
	case hook.Failures > 0:
		return badgeOf("failing")
	}
	return badgeOf("active")
}

// callbackURL returns as much of a webhook's or a delivery's URL as the visitor may see.
func (v *visit) callbackURL(record schema.Record) string {
	url, _ := record.Kind().Field("callback_url").ShownTo(v.who.Role, record).(string)
	return url
}

func askWebhook(f *form) *form {
	return f.ask("name").choose("topic", optionsOf(resources.Topics(), same)).ask("callback_url", "include_resources")
}

func webhooksPage(v *visit) view {
	t := newTable("No webhooks yet. Add one to tell your other systems of orders and subscriptions as they change.", "Webhook", "URL", "Status")
	hooks, pages := newest[*resources.Webhook](v, "page", nil)
	for _, hook := range hooks {
		t.add(cell{Text: hook.Topic, Note: hook.Name, Href: "/admin/webhooks/" + hook.ID}, cell{Text: v.callbackURL(hook)}, cell{Badge: healthOf(hook), Note: capital(hook.DisabledReason)})
	}
	t.Pager = pages
	add := askWebhook(v.form("webhook", "Add a webhook", schema.New[*resources.Webhook]())).tone("primary").opens("/admin/webhooks/")
	return view{template: "list", Title: "Webhooks", Section: "/webhooks", Data: list{Actions: []*form{add}, Table: t}}
}

func webhookPage(v *visit) view {
	hook := get[*resources.Webhook](v, v.id())
	if hook == nil {
		return v.missing("webhook")
	}
	page := struct {
		State    badge
		Controls []*form
		Facts    []fact
		Secret   string
		list
	}{State: healthOf(hook), Controls: []*form{askWebhook(v.editor("webhook", "Webhook", hook))}, Facts: []fact{
		{Label: "Topic", Text: hook.Topic}, {Label: "URL", Text: v.callbackURL(hook)}, {Label: "Includes", Text: strings.Join(hook.IncludeResources, ", ")},
	}}
	if resources.Webhooks.Field("shared_secret").Readers.Has(v.who.Role) {
		page.Secret = hook.SharedSecret
	}
	page.Facts = append(page.Facts, v.webhookNews(hook)...)
	if hook.Enabled() && (hook.Failures > 0 || hook.HeldUntil.After(v.Shop.Now)) {
		page.Controls = append(page.Controls, v.trigger("_reset_circuit", "Send all that wait", hook).tone("primary").says("They are on their way."))
	}
	if hook.Enabled() {
		page.Controls = append(page.Controls, v.trigger("_disable", "Disable", hook).about("Events that happen while it is disabled are never sent to it."))
	} else {
		page.Controls = append(page.Controls, v.trigger("_enable", "Enable", hook))
	}
	page.Controls = append(page.Controls, v.rotation(hook)...)
	page.Controls = append(page.Controls, v.remover("Delete", "Deliveries that wait are dropped.", hook).leadsTo("/admin/webhooks"))
	page.Filters = []*input{v.picker("status", "Status", optionsOf(resources.Deliveries.Field("status").Rules.OneOf, labelOf))}
	page.Table = v.deliveries(hook)
	return view{template: "webhook", Title: cmp.Or(hook.Name, "Webhook"), Section: "/webhooks", Data: page}
}

// webhookNews are the facts that a webhook has only at times.
func (v *visit) webhookNews(hook *resources.Webhook) (facts []fact) {
	if hook.DisabledReason != "" {
		facts = append(facts, fact{Label: "Why it is disabled", Text: capital(hook.DisabledReason) + " on " + v.moment(hook.DisabledAt) + ". It misses all events until you enable it."})
	}
	if hook.Failures > 0 {
		facts = append(facts, fact{Label: "Failures in a row", Text: count(hook.Failures)})
	}
	if hook.HeldUntil.After(v.Shop.Now) {
		facts = append(facts, fact{Label: "The endpoint asked to wait until", Text: v.moment(hook.HeldUntil)})
	}
	if hook.Overlapping(v.site.RealTime()) != "" {
		facts = append(facts, fact{Label: "The old secret signs too until", Text: v.moment(hook.PreviousUntil)})
	}
	return facts
}

// rotation offers to replace the secret, or to end the overlap of one that has been replaced.
func (v *visit) rotation(hook *resources.Webhook) []*form {
	rotate := v.trigger("_rotate_secret", "Replace secret", hook).ask("_overlap_hours").says("The webhook has a new signing secret.").
		about("Deliveries are signed with both secrets for a while, so that you have time to give your endpoint the new one.")
	rotate.last().Label = "Hours to keep the old secret"
	rotate.last().Hint = "Leave it empty for 24. With 0, it stops at once."
	if hook.Overlapping(v.site.RealTime()) == "" {
		return []*form{rotate}
	}
	end := v.form("end_overlap", "Drop old secret", hook).set("_overlap_hours", int64(0)).
		about("Deliveries are then signed with the new secret alone.").says("The old secret is dropped.")
	return []*form{rotate, end}
}

func answerTo(d *resources.Delivery) string {
	return strings.TrimSpace(d.ResponseCode + " " + d.ResponseMessage)
}

func (v *visit) deliveries(hook *resources.Webhook) *table {
	t := newTable("Nothing to show. A delivery appears here for each event of the topic.", "Event", "Time", "Status", "#Attempts", "#Again")
	q := store.Query{Where: store.And{store.Eq("webhook_id", hook.ID), v.equals("status")}, Sort: newestFirst, Only: resources.DeliveryHead()}
	deliveries, pages := paged[*resources.Delivery](v, "page", service.Listing{Query: q}, v.fetch)
	for _, d := range deliveries {
		t.add(cell{Text: d.Topic, Href: "/admin/deliveries/" + d.ID}, cell{Text: v.moment(d.CreatedAt)},
			cell{Badge: badgeOf(d.Status), Note: answerTo(d)}, cell{Text: count(d.Attempts)}, cell{Forms: []*form{v.resend(d)}})
	}
	if t.Pager = pages; v.ReadOnly() {
		t.Headings = t.Headings[:4]
	}
	return t
}

func (v *visit) resend(d *resources.Delivery) *form {
	f := v.form("resend", "Resend", d).of(d.Topic + " of " + v.moment(d.CreatedAt)).says("It is on its way again.")
	f.do = func(edit service.Edit) (schema.Record, error) {
		return v.site.Service.Resend(v.Context(), v.who, d.ID, edit.Key)
	}
	return f
}

func deliveryPage(v *visit) view {
	d := get[*resources.Delivery](v, v.id())
	if d == nil {
		return v.missing("delivery")
	}
	var body bytes.Buffer
	v.fail(json.Indent(&body, []byte(d.Body), "", "  "))
	return view{template: "delivery", Title: "Delivery", Section: "/webhooks", Data: struct {
		State  badge
		Resend *form
		Facts  []fact
		Body   string
	}{badgeOf(d.Status), v.resend(d).leadsTo("/admin/webhooks/" + d.WebhookID), []fact{
		{Label: "Event", Text: d.Topic}, {"URL", v.callbackURL(d), "/admin/webhooks/" + d.WebhookID}, {Label: "Time", Text: v.moment(d.CreatedAt)},
		{Label: "Attempts", Text: count(d.Attempts)}, {Label: "Last answer", Text: answerTo(d)}, {Label: "Next attempt", Text: v.moment(d.NextAttemptAt)},
		{Label: "webhook-id", Text: d.MessageID()},
	}, body.String()}}
}
