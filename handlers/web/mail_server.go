package web

import (
	"cmp"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

// testsAmong is how many of the newest emails are looked through for a test, as no index has their names.
const testsAmong = 200

type mailView struct {
	Server   service.MailServer
	ByFlags  bool
	Set      *form
	Controls []*form
	// Test is the last test email, if there has been one lately.
	Test    *resources.Email
	Choices panel
	Emails  *table
	AllOn   *form
}

func mailPage(v *visit) view {
	server, byFlags, err := v.site.Service.MailServer(v.Context(), v.who)
	v.fail(err)
	page := mailView{Server: server, ByFlags: byFlags, Test: v.lastTest(), Choices: v.mailPanel(v.Shop.Settings), Emails: v.emailsTable(), AllOn: v.turnAllOn()}
	if !byFlags {
		page.Set = v.mailServerForm(server)
	}
	if v.Shop.Mails {
		page.Controls = append(page.Controls, v.testEmail())
	}
	if v.Shop.Mails && !byFlags {
		page.Controls = append(page.Controls, page.Set, v.dropMailServer())
	}
	// A reload would close a dialog, so it stops when nobody is going to send the test.
	waits := page.Test != nil && page.Test.Status == "pending" && v.Shop.Mails && !v.Shop.Held && v.param("test") != ""
	return view{template: "mail", Title: "Mail", Section: "/settings", Data: page, refresh: waits}
}

func (v *visit) lastTest() *resources.Email {
	latest := store.Query{Kind: resources.Emails, Sort: newestFirst, Limit: testsAmong, Only: []string{"id", "name", "to", "status", "response_message", "occasion"}}
	for _, e := range schema.Typed[*resources.Email](v.list(latest)) {
		if e.Letter == resources.TestLetter && e.Told().Sample == nil {
			return e
		}
	}
	return nil
}

// mailWorks reports whether there is a mail server, and its last test has not failed.
func (v *visit) mailWorks() bool {
	return v.Shop.Mails && cmp.Or(v.lastTest(), &resources.Email{}).Status != "failed"
}

// ownAddress is "" for an integration.
func (v *visit) ownAddress() string {
	return cmp.Or(get[*resources.StaffMember](v, v.who.StaffID), &resources.StaffMember{}).Email
}

func (v *visit) askTestAddress(f *form) *form {
	return f.add(&input{Name: "test_address", Label: "Send a test to", Type: "email", Value: v.ownAddress(), Required: true}).says("").leadsTo("/admin/settings/mail?test=sent")
}

func (v *visit) mailServerForm(server service.MailServer) *form {
	f := v.form("server", "Change the server", v.Shop.Settings).dialog("Mail server", "Save and send a test").
		add(&input{Name: "server", Label: "Server", Hint: "Your mail provider calls it the SMTP host.", Type: "text", Value: server.Host, Required: true}).
		add(&input{Name: "port", Label: "Port", Hint: "Usually 587, or 465.", Type: "number", Value: cmp.Or(server.Port, "587"), Required: true}).
		add(&input{Name: "user", Label: "User name", Type: "text", Value: server.User, Autocomplete: "off"}).
		add(&input{Name: "password", Label: "Password", Type: "password", Autocomplete: "new-password"})
	f.last().Value = ""
	if server.User != "" {
		f.last().Hint = "Leave it empty to keep it."
	}
	f.add(&input{Name: "sender", Label: "Sender", Hint: "The address that emails come from.", Type: "text", Value: server.From, Required: true})
	f.do = func(service.Edit) (schema.Record, error) {
		typed := func(name string) string { return strings.TrimSpace(v.PostForm.Get(name)) }
		given := &service.MailServer{Host: typed("server"), Port: typed("port"), User: typed("user"), Password: v.PostForm.Get("password"), From: typed("sender")}
		return nil, v.site.Service.SetMailServer(v.Context(), v.who, given, v.PostForm.Get("test_address"))
	}
	return v.askTestAddress(f)
}

func (v *visit) testEmail() *form {
	f := v.form("test", "Send a test", v.Shop.Settings).dialog("Send a test email", "Send")
	f.do = func(service.Edit) (schema.Record, error) {
		return nil, v.site.Service.EmailTest(v.Context(), v.who, v.PostForm.Get("test_address"))
	}
	return v.askTestAddress(f)
}

func (v *visit) dropMailServer() *form {
	f := v.form("drop", "Remove", v.Shop.Settings).dialog("Remove the mail server", "Remove").tone("danger").
		about("Nobody gets an email about what happens until you add another.").says("The mail server is removed.")
	f.do = func(service.Edit) (schema.Record, error) {
		return nil, v.site.Service.SetMailServer(v.Context(), v.who, nil, "")
	}
	return f
}
