package random

import (
	"net/http"
	"strings"

	"rondo/fixtures"
)

const aLimitedMove = "moves by a key with a limit"

// openBranch makes a key that is limited to the game's market.
func (s *shop) openBranch(anonymous *fixtures.Client) *fixtures.Builder {
	app := s.merchant.Create("applications", fields{"name": "Branch", "kind": "integration"})
	limit := fields{"markets": fields{"data": []fixtures.Identifier{s.market.Market.Identifier}}}
	reply, err := s.merchant.Client.Do(s.t.Context(), http.MethodPatch, app.Path(), fields{"data": fields{"type": app.Type, "id": app.ID, "relationships": limit}})
	s.must(err)
	if reply.Errors != nil {
		s.t.Fatalf("the key has not been limited: %v", reply.Errors)
	}
	return s.signIn(anonymous, fields{"grant_type": "client_credentials", "client_id": app.Text("client_id"), "client_secret": app.Text("client_secret")})
}

// delegate is send, but has the limited key make every third of the merchant's moves, which must change nothing. It draws nothing, so that it leaves a seed's game alone.
func (g *game) delegate(m move, path string, body any) (status int, refusals string) {
	if m.by != g.merchant || g.sent%3 != 0 {
		return g.send(m, path, body)
	}
	g.seen[aLimitedMove]++
	m.by = g.branch
	status, refusals = g.send(m, path, body)
	if strings.Contains(refusals, "limited to") {
		g.t.Fatalf("the limit has made a difference: %s", refusals)
	}
	return status, refusals
}
