package mail

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/mail"
	"net/textproto"
	"time"

	"rondo/resources"

	"github.com/wneessen/go-mail/smtp"
)

const (
	// timeout is how long the server may take over a connection, and commandTimeout over an email's envelope.
	timeout        = 10 * time.Second
	commandTimeout = time.Minute
	// dataTimeout is RFC 5321's for the answer to the data. The server has the email by then, so giving up early makes a copy.
	dataTimeout = 10 * time.Minute
)

// Connection is open to the mail server.
type Connection struct {
	sender *Sender
	smtp   *smtp.Client
	broken bool
}

// Dial connects and signs in.
func (s *Sender) Dial(ctx context.Context) (*Connection, error) {
	// A client rewrites its settings as it picks a way to sign in, so each connection has its own.
	dialer, err := clientOf(s.serverURL, s.dialOptions()...)
	if err != nil {
		return nil, errBadURL
	}
	client, err := dialer.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return nil, fmt.Errorf("cannot use the mail server: %w", err)
	}
	return &Connection{sender: s, smtp: client}, nil
}

// Broken reports whether the server has stopped answering on this connection.
func (c *Connection) Broken() bool { return c.broken }

// Close ends the connection.
func (c *Connection) Close() {
	if c.broken || c.smtp.UpdateDeadline(timeout) != nil || c.smtp.Quit() != nil {
		_ = c.smtp.Close() // All that was sent has had its answer.
	}
}

// Send hands over one email. With no recipient it goes to the sender. id makes the Message-ID, so a repeat has the same one.
func (c *Connection) Send(id, to, name string, facts Facts) resources.Handover {
	message, err := c.sender.compose(id, to, name, facts)
	if err != nil {
		return resources.Handover{Status: "pending", Message: err.Error()}
	}
	final, err := c.transact(message, cmp.Or(to, c.sender.from.Address))
	if err == nil {
		return resources.Handover{Status: "delivered"}
	}
	_, answered := errors.AsType[*textproto.Error](err)
	c.broken = !answered || c.smtp.Reset() != nil
	if final {
		return resources.Handover{Status: "failed", Message: err.Error()}
	}
	return resources.Handover{Status: "pending", Message: err.Error()}
}

// transact takes the steps of one email. final is true if another try would be refused as this one was.
func (c *Connection) transact(message io.WriterTo, to string) (final bool, err error) {
	if err := c.smtp.UpdateDeadline(commandTimeout); err != nil {
		return false, err
	}
	if err := c.smtp.Mail(inBrackets(c.sender.from.Address)); err != nil {
		return false, fmt.Errorf("the mail server did not take the sender: %w", err)
	}
	if err := c.smtp.Rcpt(inBrackets(to)); err != nil {
		return refusesRecipient(err), fmt.Errorf("the mail server did not take the recipient: %w", err)
	}
	data, err := c.smtp.Data()
	if err == nil {
		err = c.smtp.UpdateDeadline(dataTimeout)
	}
	if err == nil {
		_, err = message.WriteTo(data)
	}
	if err != nil {
		return false, fmt.Errorf("the mail server did not take the email: %w", err)
	}
	if err := data.Close(); err != nil {
		return permanent(err) != nil, fmt.Errorf("the mail server did not accept the email: %w", err)
	}
	return false, nil
}

func inBrackets(address string) string { return (&mail.Address{Address: address}).String() }
