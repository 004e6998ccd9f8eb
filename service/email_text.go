package service

import (
	"context"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/messages"
)

// WrittenEmail is an email's subject and both its forms.
type WrittenEmail = mail.Written

func (c Config) mailTemplates() (*mail.Templates, error) {
	if c.Mailer != nil {
		return c.Mailer.Templates(), nil
	}
	return mail.LoadTemplates(c.MailTemplates)
}

// UsualEmail returns the built-in words of an email, for a merchant to start from. hasFile is true if a template file takes their place.
func (s *Service) UsualEmail(name string, l *locale.Locale) (words resources.EmailDraft, hasFile bool, err error) {
	templates, err := s.shop.MailTemplates()
	if err != nil {
		return words, false, err
	}
	words = resources.EmailDraft{Name: name, LanguageCode: l.Code()}
	words.Subject, words.Text = mail.Usual(name, l)
	return words, templates.HasFile(name), nil
}

// SampleEmail writes an email with some words for a made-up customer of a market, or of none. It changes nothing, so any staff may look.
func (s *Service) SampleEmail(ctx context.Context, who access.Caller, words resources.EmailDraft, marketID string) (WrittenEmail, error) {
	if err := who.May(schema.Read, resources.EmailTexts); err != nil {
		return WrittenEmail{}, err
	}
	if err := words.Validate(); err != nil {
		return WrittenEmail{}, err
	}
	c := s.shop.Trial(ctx, who)
	written, err := messages.WriteSample(c, words, marketID)
	return written, c.Result(err)
}
