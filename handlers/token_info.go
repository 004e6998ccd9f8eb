package handlers

import (
	"net/http"

	"rondo/resources"
	"rondo/resources/schema"
)

// tokenInfo tells Commerce Layer's dashboard apps what a token may do.
func (s *server) tokenInfo(r *http.Request) (reply, error) {
	who, err := s.identify(r)
	if err != nil {
		return reply{}, err
	}
	type permission struct {
		Actions []string `json:"actions"`
	}
	permissions := map[string]permission{}
	for _, kind := range resources.Served {
		may := permission{Actions: []string{}}
		for i, op := range []schema.Op{schema.Create, schema.Read, schema.Update, schema.Delete} {
			if who.May(op, kind) == nil {
				may.Actions = append(may.Actions, [...]string{"create", "read", "update", "destroy"}[i])
			}
		}
		permissions[kind.Type] = may
	}
	markets := []string{}
	if who.MarketID != "" {
		markets = append(markets, who.MarketID)
	}
	return plainJSON(map[string]any{"token": map[string]any{"test": s.Service.Site.TestMode, "market_ids": markets}, "permissions": permissions})
}
