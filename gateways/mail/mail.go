// Package mail writes letters from their templates, and hands them to an SMTP server.
package mail

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/mail"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"

	"rondo/resources"
)

// timeout is how long the server may take over a connection, and then over each letter.
const timeout = 10 * time.Second

// Sender is a mail server, an address to send from, and the templates.
type Sender struct {
	client    *gomail.Client
	from      *mail.Address
	templates templates
	now       func() time.Time
}

// New checks the settings and the templates, and connects to nothing. Its errors never hold the URL.
func New(serverURL, from, folder string, now func() time.Time) (s *Sender, err error) {
	s = &Sender{now: now}
	if s.from, err = mail.ParseAddress(from); err != nil {
		return nil, errors.New(`--mail-from must look like shop@example.com or "The Shop <shop@example.com>"`)
	}
	if s.client, err = clientOf(serverURL); err != nil {
		return nil, errors.New("--smtp-url must look like smtp://user:password@host:587 or smtps://user:password@host:465, with the password percent-encoded")
	}
	if s.templates, err = loadTemplates(folder); err != nil {
		return nil, fmt.Errorf("--mail-templates: %w", err)
	}
	return s, nil
}

// clientOf lets a password travel only under TLS, or within this machine.
func clientOf(serverURL string) (*gomail.Client, error) {
	u, err := url.Parse(serverURL)
	if err != nil || u.Scheme != "smtp" && u.Scheme != "smtps" || strings.Trim(u.Path, "/") != "" || u.RawQuery != "" {
		return nil, errors.New("not an SMTP URL")
	}
	address, _ := netip.ParseAddr(u.Hostname())
	usualPort, tls, auth := "587", gomail.WithTLSPolicy(gomail.TLSOpportunistic), gomail.SMTPAuthAutoDiscover
	switch {
	case u.Scheme == "smtps":
		usualPort, tls = "465", gomail.WithSSL()
	case u.Hostname() == "localhost" || address.IsLoopback():
		tls, auth = gomail.WithTLSPolicy(gomail.NoTLS), gomail.SMTPAuthPlainNoEnc
	case u.User != nil:
		tls = gomail.WithTLSPolicy(gomail.TLSMandatory)
	}
	port, err := strconv.Atoi(cmp.Or(u.Port(), usualPort))
	if err != nil {
		return nil, err
	}
	options := []gomail.Option{tls, gomail.WithPort(port), gomail.WithTimeout(timeout)}
	if password, _ := u.User.Password(); u.User != nil {
		options = append(options, gomail.WithSMTPAuth(auth), gomail.WithUsername(u.User.Username()), gomail.WithPassword(password))
	}
	return gomail.NewClient(u.Hostname(), options...)
}

// Connection is open to the mail server.
type Connection struct {
	sender *Sender
	smtp   *smtp.Client
	broken bool
}

// Dial connects and signs in.
func (s *Sender) Dial(ctx context.Context) (*Connection, error) {
	client, err := s.client.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return nil, fmt.Errorf("cannot use the mail server: %w", err)
	}
	return &Connection{sender: s, smtp: client}, nil
}

// Broken reports whether the server has stopped answering on this connection.
func (c *Connection) Broken() bool { return c.broken }

// Close ends the connection.
func (c *Connection) Close() {
	if c.smtp.Quit() != nil {
		_ = c.smtp.Close() // All that was sent has had its answer.
	}
}

// Send hands over one letter. With no recipient it goes to the sender. id makes the Message-ID, so a repeat has the same one.
func (c *Connection) Send(id, to, letter string, facts Facts) resources.Handover {
	message, err := c.sender.compose(id, to, letter, facts)
	if err == nil {
		err = c.sender.client.SendWithSMTPClient(c.smtp, message)
	}
	refusal, sent := errors.AsType[*gomail.SendError](err)
	c.broken = sent && refusal.ErrorCode() == 0
	switch {
	case err == nil || sent && message.IsDelivered():
		return resources.Handover{Status: "delivered"}
	case sent && refusal.Reason == gomail.ErrSMTPRcptTo && refusal.ErrorCode() >= 500:
		return resources.Handover{Status: "failed", Message: err.Error()}
	}
	return resources.Handover{Status: "pending", Message: err.Error()}
}

func (s *Sender) compose(id, to, letter string, facts Facts) (*gomail.Msg, error) {
	subject, text, html, err := s.templates.write(letter, facts)
	if err != nil {
		return nil, err
	}
	m := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	m.FromMailAddress(&mail.Address{Name: cmp.Or(s.from.Name, oneLine(facts.Shop)), Address: s.from.Address})
	m.ToMailAddress(&mail.Address{Address: cmp.Or(to, s.from.Address)})
	m.Subject(subject)
	m.SetMessageIDWithValue(id + s.from.Address[strings.LastIndex(s.from.Address, "@"):])
	m.SetDateWithValue(s.now())
	m.SetGenHeader("Auto-Submitted", "auto-generated")
	m.SetBodyString(gomail.TypeTextPlain, text)
	m.AddAlternativeString(gomail.TypeTextHTML, html)
	return m, nil
}
