package mail

import (
	"crypto/tls"
	"encoding/pem"
	"io"
	"net/http/httptest"
	"net/textproto"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"rondo/resources"
)

func TestOnlyARefusalOfTheRecipientIsFinal(t *testing.T) {
	for answer, final := range map[string]bool{
		"550 5.1.1 <a@example.com>: Recipient address rejected: User unknown in relay recipient table": true,
		"550 <relay@example.com> mailbox unavailable":                                                  true,
		"552 5.2.2 Mailbox full":                                       true,
		"550 5.4.1 Recipient address rejected: Access denied":          true,
		"554 5.7.1 <a@example.com>: Relay access denied":               false,
		"550 relay not permitted":                                      false,
		"553 sorry, that domain isn't in my list of allowed rcpthosts": false,
		"530 Not now": false,
		"550 SMTP AUTH is required for message submission":                    false,
		"550 5.1.0 <shop@example.com>: Sender address rejected: User unknown": false,
		"550 Sender verify failed":                                            false,
		"554 5.7.1 Service unavailable; Client host [192.0.2.1] blocked":      false,
		"450 4.2.0 <a@example.com>: Recipient address rejected: Greylisted":   false,
	} {
		code, _ := strconv.Atoi(answer[:3])
		if got := refusesRecipient(&textproto.Error{Code: code, Msg: answer[4:]}); got != final {
			t.Errorf("%q is final: %v, want %v", answer, got, final)
		}
	}
}

// session is a mail server's side of a connection. It offers a challenge that no account can answer, and refuses one step.
type session struct {
	step    string
	refusal error
}

func (s *session) at(step string) error {
	if step == s.step {
		return s.refusal
	}
	return nil
}

func (*session) AuthMechanisms() []string { return []string{"CRAM-MD5", sasl.Plain} }
func (*session) Reset()                   {}
func (*session) Logout() error            { return nil }

func (*session) Auth(mechanism string) (sasl.Server, error) {
	if mechanism != sasl.Plain {
		return nil, smtp.ErrAuthFailed
	}
	return sasl.NewPlainServer(func(_, _, _ string) error { return nil }), nil
}

func (s *session) Mail(string, *smtp.MailOptions) error { return s.at("MAIL") }
func (s *session) Rcpt(string, *smtp.RcptOptions) error { return s.at("RCPT") }
func (s *session) Data(io.Reader) error                 { return s.at("DATA") }

// serveTLS starts a mail server on loopback, and returns a sender that trusts it.
func serveTLS(t *testing.T, s *session) *Sender {
	borrowed := httptest.NewTLSServer(nil)
	borrowed.Close()
	listener, err := tls.Listen("tcp", "127.0.0.1:0", &tls.Config{Certificates: borrowed.TLS.Certificates, MinVersion: tls.VersionTLS12})
	if err != nil {
		t.Fatal(err)
	}
	roots := filepath.Join(t.TempDir(), "roots.pem")
	if err := os.WriteFile(roots, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: borrowed.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("SSL_CERT_FILE", roots)
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return s, nil }))
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	sender, err := New("smtps://rondo:password@"+listener.Addr().String(), "shop@example.com", "", time.Now)
	if err != nil {
		t.Fatal(err)
	}
	return sender
}

func TestWhatFollowsARefusalAtEachStep(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux takes its roots from SSL_CERT_FILE")
	}
	for _, row := range []struct {
		step   string
		code   int
		status string
	}{
		{"", 0, "delivered"}, {"MAIL", 550, "pending"}, {"RCPT", 550, "failed"}, {"RCPT", 530, "pending"}, {"DATA", 554, "failed"}, {"DATA", 451, "pending"},
	} {
		connection, err := serveTLS(t, &session{row.step, &smtp.SMTPError{Code: row.code, Message: "no"}}).Dial(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for range 2 {
			if got := connection.Send("id", "ada@example.com", resources.SignInLetter, Facts{}); got.Status != row.status || connection.Broken() {
				t.Errorf("%d at %s gives %v, want %s on a connection that goes on", row.code, row.step, got, row.status)
			}
		}
		connection.Close()
	}
}
