package web

import (
	"cmp"
	"slices"

	"rondo/resources"
)

const emailsPath = "/admin/emails/"

func emailsPage(v *visit) view {
	emails, pages := newest[*resources.Email](v, "page", v.equals("status"))
	l := list{
		Filters: []*input{v.picker("status", "Status", optionsOf(resources.Emails.Field("status").Rules.OneOf, labelOf))},
		Table:   newTable("Nothing to show. Emails appear here as subscriptions start, renew and end.", "Email", "To", "Time", "Status", "#Again"),
	}
	if v.Opens("/settings/mail") {
		l.Links = []fact{{Text: "Change what is sent", Href: "/admin/settings/mail"}}
	}
	for _, e := range emails {
		kind, _ := emailKindOf(e.Letter)
		again := cell{}
		if e.Status == "failed" {
			again.Forms = []*form{v.resendEmail(e).of(kind.label + " to " + recipientOf(e))}
		}
		l.Table.add(cell{Text: kind.label, Href: emailsPath + e.ID, Note: e.Subject}, cell{Text: recipientOf(e)}, cell{Text: v.moment(e.CreatedAt)},
			cell{Badge: badgeOf(e.Status), Note: capital(e.ResponseMessage)}, again)
	}
	if v.ReadOnly() || !slices.ContainsFunc(emails, func(e *resources.Email) bool { return e.Status == "failed" }) {
		l.Table.Headings = l.Table.Headings[:4]
	}
	if l.Table.Pager = pages; !v.Shop.Mails {
		l.About = "Email is off. To turn it on, give a mail server under Settings, Mail."
	}
	return view{template: "list", Title: "Emails", Section: "/emails", Data: l}
}

func recipientOf(e *resources.Email) string { return cmp.Or(e.To, "The sender's address") }

func (v *visit) resendEmail(e *resources.Email) *form {
	return v.trigger("_resend", "Resend", e).says("It is on its way again.")
}

type emailView struct {
	State       badge
	Resend      *form
	Facts       []fact
	Text, Frame string
}

func emailPage(v *visit) view {
	e := get[*resources.Email](v, v.id())
	if e == nil {
		return v.missing("email")
	}
	kind, _ := emailKindOf(e.Letter)
	page := emailView{State: badgeOf(e.Status), Text: e.Text, Frame: emailsPath + e.ID + "/html", Facts: []fact{
		{Label: "Subject", Text: e.Subject}, {Label: "To", Text: recipientOf(e)}, {Label: "Time", Text: v.moment(e.CreatedAt)}, {Label: "Outcome", Text: capital(e.ResponseMessage)},
	}}
	if s := get[*resources.Subscription](v, e.SubscriptionID); s != nil {
		page.Facts = append(page.Facts, fact{Label: "Subscription", Text: s.Number, Href: "/admin/subscriptions/" + s.ID})
	}
	if o := get[*resources.Order](v, e.OrderID); o != nil {
		page.Facts = append(page.Facts, fact{Label: "Order", Text: o.Number, Href: "/admin/orders/" + o.ID})
	}
	if e.Status == "failed" {
		page.Resend = v.resendEmail(e)
	}
	v.showsEmail = true
	return view{template: "email", Title: kind.label, Section: "/emails", Data: page}
}

func emailCopyPage(v *visit) view {
	e := get[*resources.Email](v, v.id())
	if e == nil || e.HTML == "" {
		return v.missing("copy of an email")
	}
	return view{email: e.HTML}
}
