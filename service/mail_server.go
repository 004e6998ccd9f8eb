package service

import (
	"context"

	"rondo/gateways/mail"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/messages"
)

// MailServer is one as a merchant fills it in.
type MailServer = mail.Server

// MailServer returns the one that was given in the dashboard, without its password. byFlags is true if the workers were started with one, which goes before that.
func (s *Service) MailServer(ctx context.Context, who access.Caller) (server MailServer, byFlags bool, err error) {
	c := s.shop.Look(ctx)
	installation := change.Installation(c)
	server = mail.ServerAt(installation.SMTPURL, installation.MailFrom)
	server.Password = ""
	if !who.Owns() {
		server.User = "" // Some services take their key for the user name too.
	}
	return server, installation.Mails, c.Result(nil)
}

// SetMailServer stores the server that the shop sends with, and has a test sent to an address. With nil it takes the server away.
func (s *Service) SetMailServer(ctx context.Context, who access.Caller, server *MailServer, testAddress string) error {
	if err := who.MustOwn("set the mail server"); err != nil {
		return err
	}
	return s.shop.Commit(ctx, who, func(c *change.Change) error {
		if err := messages.SetMailServer(c, server); err != nil || server == nil {
			return err
		}
		return messages.EmailTest(c, testAddress)
	})
}

// EmailTest has a test sent to an address.
func (s *Service) EmailTest(ctx context.Context, who access.Caller, address string) error {
	if err := who.MustOwn("send a test email"); err != nil {
		return err
	}
	return s.shop.Commit(ctx, who, func(c *change.Change) error { return messages.EmailTest(c, address) })
}
