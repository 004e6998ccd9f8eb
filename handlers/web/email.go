package web

import (
	"cmp"
	"slices"

	"rondo/resources"
)

func emailsPage(v *visit) view {
	emails, pages := newest[*resources.Email](v, "page", v.equals("status"))
	l := list{
		Filters: []*input{v.picker("status", "Status", optionsOf(resources.Emails.Field("status").Rules.OneOf, labelOf))},
		Table:   newTable("Nothing to show. Emails appear here as subscriptions start, renew and end.", "Email", "To", "Time", "Status", "#Again"),
	}
	for _, e := range emails {
		name := cell{Text: labelOf(e.Letter)}
		if e.SubscriptionID != "" {
			name.Href = "/admin/subscriptions/" + e.SubscriptionID
		}
		to, again := cmp.Or(e.To, "The sender's address"), cell{}
		if e.Status == "failed" {
			again.Forms = []*form{v.trigger("_resend", "Resend", e).of(name.Text + " to " + to).says("It is on its way again.")}
		}
		l.Table.add(name, cell{Text: to}, cell{Text: v.moment(e.CreatedAt)}, cell{Badge: badgeOf(e.Status), Note: capital(e.ResponseMessage)}, again)
	}
	if v.ReadOnly() || !slices.ContainsFunc(emails, func(e *resources.Email) bool { return e.Status == "failed" }) {
		l.Table.Headings = l.Table.Headings[:4]
	}
	if l.Table.Pager = pages; !v.Shop.Mails {
		l.About = "Email is off. To turn it on, give a mail server under Settings, Mail."
	}
	return view{template: "list", Title: "Emails", Section: "/emails", Data: l}
}
