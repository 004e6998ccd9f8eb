package mail

import (
	"crypto/tls"
	"net"
	"net/mail"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	gomail "github.com/wneessen/go-mail"

	"rondo/gateways/outbound"
	"rondo/resources/problem"
)

// tlsPort is the one on which a server speaks TLS from the start.
const tlsPort = "465"

// Server is a mail server as a merchant fills it in.
type Server struct{ Host, Port, User, Password, From string }

// ServerAt takes a server's URL apart.
func ServerAt(serverURL, from string) Server {
	u, err := url.Parse(serverURL)
	if err != nil {
		return Server{From: from}
	}
	password, _ := u.User.Password()
	return Server{Host: u.Hostname(), Port: u.Port(), User: u.User.Username(), Password: password, From: from}
}

// URL returns the server as --smtp-url has it.
func (s Server) URL() string {
	u := url.URL{Scheme: "smtp", Host: net.JoinHostPort(s.Host, s.Port)}
	if s.Port == tlsPort {
		u.Scheme = "smtps"
	}
	if s.User != "" {
		u.User = url.UserPassword(s.User, s.Password)
	}
	return u.String()
}

var hostPattern = regexp.MustCompile(`^[\w.:-]{1,253}$`)

// Check says what is wrong with the server, as far as that can be told without calling it.
func (s Server) Check(guard outbound.Guard) error {
	var problems problem.List
	if !hostPattern.MatchString(s.Host) || strings.Contains(s.Host, ":") && net.ParseIP(s.Host) == nil {
		problems.Add(problem.Invalid("server", "must be a name such as smtp.example.com, with no port"))
	} else if err := guard.CheckURL("smtp://" + net.JoinHostPort(s.Host, "25")); err != nil {
		problems.Add(problem.Invalid("server", "%v", err))
	}
	if port, err := strconv.ParseUint(s.Port, 10, 16); err != nil || port == 0 {
		problems.Add(problem.Invalid("port", "must be a number such as 587"))
	}
	if _, err := mail.ParseAddress(s.From); err != nil {
		problems.Add(problem.Invalid("sender", "must be an email address"))
	}
	return problems.Err()
}

// Guarded keeps a sender away from the addresses that a guard refuses.
func (s *Sender) Guarded(guard outbound.Guard) *Sender {
	s.guard = &guard
	return s
}

func (s *Sender) dialOptions() []gomail.Option {
	switch {
	case s.guard == nil:
		return nil
	case strings.HasPrefix(s.serverURL, "smtps:"):
		return []gomail.Option{gomail.WithDialContextFunc((&tls.Dialer{NetDialer: s.guard.Dialer(timeout)}).DialContext)}
	}
	return []gomail.Option{gomail.WithDialContextFunc(s.guard.Dialer(timeout).DialContext)}
}
