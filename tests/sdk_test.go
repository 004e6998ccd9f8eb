package tests

import (
	"os"
	"testing"

	"rondo/fixtures"
	"rondo/tests/servers"
)

func needOfficialClients(t *testing.T) {
	servers.NeedPrograms(t, "node")
	_, err := os.Stat("sdk/node_modules/@commercelayer/sdk")
	servers.Need(t, err == nil, "npm ci in tests/sdk")
}

func TestTheOfficialClients(t *testing.T) {
	needOfficialClients(t)
	onBothStores(t, fixtures.ExampleStart, func(t *testing.T, s *shop) {
		output(t, []string{"RONDO_URL=" + s.url}, "node", "storefront.test.js")
		equal(t, "orders that the script left", s.count("/api/orders"), 2)
	})
}
