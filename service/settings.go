package service

import (
	"context"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
)

// Identify returns the caller of an access token, as far as the shop's settings let it in.
func (s *Service) Identify(ctx context.Context, token string) (access.Caller, error) {
	who, err := s.Auth.Identify(ctx, token)
	if err != nil || who.Role != schema.Customer {
		return who, err
	}
	c := s.shop.Look(ctx)
	who.ShutOut = !change.Settings(c).CustomerAPI
	return who, c.Result(nil)
}

// checkShopLanguage holds a new language_code to those that the shop speaks. One whose file has since been taken away stays, and reads as English.
func checkShopLanguage(c *change.Change, settings *resources.Settings) error {
	if !c.Changed(settings, "language_code") || c.Shop.Languages.Speaks(settings.LanguageCode) {
		return nil
	}
	var codes []string
	for _, l := range c.Shop.Languages.All() {
		codes = append(codes, l.Code())
	}
	return problem.Invalid("language_code", "must be one of %s, not %q; --languages adds another", strings.Join(codes, ", "), settings.LanguageCode)
}
