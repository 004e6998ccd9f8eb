package service

import (
	"cmp"
	"context"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SettingsIn returns the shop's settings as a market's pages show them. Like Shop, it needs no caller.
func (s *Service) SettingsIn(ctx context.Context, marketID string) (*resources.Settings, error) {
	c := s.shop.Look(ctx)
	return change.SettingsIn(c, marketID), c.Result(nil)
}

// SettingsFor is SettingsIn for a customer's only market. One who subscribes in several gets the shop's.
func (s *Service) SettingsFor(ctx context.Context, who access.Caller) (*resources.Settings, error) {
	c := s.shop.Trial(ctx, who)
	return change.SettingsIn(c, change.OnlyMarketOf(c, who.CustomerID)), c.Result(nil)
}

// SettingsBehind is SettingsFor the customer whom a link to the portal would sign in. A link about one subscription or order has its market's.
func (s *Service) SettingsBehind(ctx context.Context, token string) (*resources.Settings, error) {
	c := s.shop.Look(ctx)
	link := cmp.Or(unit.First[*resources.PortalLink](c, "token_hash", auth.Digest(token)), &resources.PortalLink{})
	c.Who.Markets = link.Markets
	return change.SettingsIn(c, cmp.Or(link.LookID, change.OnlyMarketOf(c, link.CustomerID))), c.Result(nil)
}
