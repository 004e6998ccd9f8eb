// Package mail writes emails from their templates, and hands them to an SMTP server.
package mail

import (
	"cmp"
	"errors"
	"fmt"
	"net/mail"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"

	"rondo/gateways/outbound"
)

var errBadURL = errors.New("--smtp-url must look like smtp://user:password@host:587 or smtps://user:password@host:465, with the password percent-encoded")

// Sender is a mail server, an address to send from, and the templates.
type Sender struct {
	serverURL string
	from      *mail.Address
	templates *Templates
	now       func() time.Time
	// guard is set for a server that a user has named, and not the operator.
	guard *outbound.Guard
}

// New checks the settings and the templates, and connects to nothing. Its errors never hold the URL.
func New(serverURL, from, folder string, now func() time.Time) (s *Sender, err error) {
	s = &Sender{serverURL: serverURL, now: now}
	if s.from, err = mail.ParseAddress(from); err != nil {
		return nil, errors.New(`--mail-from must look like shop@example.com or "The Shop <shop@example.com>"`)
	}
	if _, err = clientOf(serverURL); err != nil {
		return nil, errBadURL
	}
	if s.templates, err = LoadTemplates(folder); err != nil {
		return nil, fmt.Errorf("--mail-templates: %w", err)
	}
	return s, nil
}

// clientOf lets a password travel only under TLS, or within this machine. It prefers PLAIN and LOGIN,
// as servers offer challenges such as CRAM-MD5 that their accounts cannot answer.
func clientOf(serverURL string, more ...gomail.Option) (*gomail.Client, error) {
	u, err := url.Parse(serverURL)
	if err != nil || u.Scheme != "smtp" && u.Scheme != "smtps" || strings.Trim(u.Path, "/") != "" || u.RawQuery != "" {
		return nil, errors.New("not an SMTP URL")
	}
	address, _ := netip.ParseAddr(u.Hostname())
	usualPort, tls, auth := "587", gomail.WithTLSPolicy(gomail.TLSOpportunistic), gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlain, gomail.SMTPAuthLogin)
	switch {
	case u.Scheme == "smtps":
		usualPort, tls = "465", gomail.WithSSL()
	case u.Hostname() == "localhost" || address.IsLoopback():
		tls, auth = gomail.WithTLSPolicy(gomail.NoTLS), gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlainNoEnc, gomail.SMTPAuthLoginNoEnc)
	case u.User != nil:
		tls = gomail.WithTLSPolicy(gomail.TLSMandatory)
	}
	port, err := strconv.Atoi(cmp.Or(u.Port(), usualPort))
	if err != nil {
		return nil, err
	}
	options := append([]gomail.Option{tls, gomail.WithPort(port), gomail.WithTimeout(timeout)}, more...)
	if password, _ := u.User.Password(); u.User != nil {
		options = append(options, auth, gomail.WithUsername(u.User.Username()), gomail.WithPassword(password))
	}
	return gomail.NewClient(u.Hostname(), options...)
}

// Templates returns those that the sender writes with.
func (s *Sender) Templates() *Templates { return s.templates }

func (s *Sender) compose(id, to, name string, facts Facts) (*gomail.Msg, error) {
	written, err := s.templates.Write(name, facts)
	if err != nil {
		return nil, err
	}
	from := s.from
	if own, err := mail.ParseAddress(facts.Own.From); err == nil {
		from = &mail.Address{Name: cmp.Or(own.Name, s.from.Name), Address: own.Address}
	}
	m := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	m.FromMailAddress(&mail.Address{Name: cmp.Or(from.Name, OneLine(facts.Shop)), Address: from.Address})
	m.ToMailAddress(&mail.Address{Address: cmp.Or(to, s.from.Address)})
	m.Subject(written.Subject)
	m.SetMessageIDWithValue(id + s.from.Address[strings.LastIndex(s.from.Address, "@"):])
	m.SetDateWithValue(s.now())
	m.SetGenHeader("Auto-Submitted", "auto-generated")
	m.SetBodyString(gomail.TypeTextPlain, written.Text)
	m.AddAlternativeString(gomail.TypeTextHTML, written.HTML)
	return m, nil
}
