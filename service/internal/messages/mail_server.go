package messages

import (
	"errors"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
)

// CanMail reports whether this process has a mail server to send with.
func (s Sender) CanMail(c *change.Change) bool { return s.Mailer != nil || usesStoredServer(c) }

func usesStoredServer(c *change.Change) bool {
	return change.Installation(c).SMTPURL != "" && !change.Installation(c).Mails
}

func (s Sender) mailer(c *change.Change) (*mail.Sender, error) {
	switch {
	case s.Mailer != nil:
		return s.Mailer, nil
	case !usesStoredServer(c):
		return nil, c.Result(errors.New("there are emails to send, and this worker has no --smtp-url"))
	}
	stored := change.Installation(c)
	mailer, err := mail.New(stored.SMTPURL, stored.MailFrom, s.MailTemplates, s.Shop.DB.RealTime)
	if err != nil {
		return nil, err
	}
	return mailer.Guarded(s.Shop.Guard), nil
}

// SetMailServer stores the server that the shop sends with, or with nil takes it away.
// An empty password keeps the stored one, but never for another server or user, which would be handed it.
func SetMailServer(c *change.Change, server *mail.Server) error {
	installation := change.Installation(c)
	if installation.Mails {
		return problem.New(problem.Validation, "Rondo was started with --smtp-url, which goes before a server that is given here")
	}
	if server == nil {
		installation.SMTPURL, installation.MailFrom = "", ""
		return nil
	}
	given, had := *server, mail.ServerAt(installation.SMTPURL, "")
	if err := given.Check(c.Shop.Guard); err != nil {
		return err
	}
	if given.Password == "" && given.Host == had.Host && given.Port == had.Port && given.User == had.User {
		given.Password = had.Password
	}
	if (given.User == "") != (given.Password == "") {
		return problem.Invalid("password", "goes together with a user name; give both, or neither")
	}
	installation.SMTPURL, installation.MailFrom = given.URL(), given.From
	return nil
}

// EmailTest has a test sent to an address. It is tried once.
func EmailTest(c *change.Change, to string) error {
	address := resources.Customers.Field("email")
	if refusal := address.Check(address.Tidy(to)); refusal != nil {
		return refusal.At("test_address")
	}
	if !change.HasMailServer(c) {
		return problem.New(problem.Validation, "there is no mail server to try yet")
	}
	c.Email(resources.Email{Letter: resources.TestLetter, To: address.Tidy(to)})
	return nil
}
