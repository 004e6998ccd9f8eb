package tests

import (
	"os"
	"os/exec"
	"testing"

	"rondo/fixtures"
	"rondo/tests/servers"
)

func TestTheOfficialClients(t *testing.T) {
	servers.NeedPrograms(t, "node")
	_, err := os.Stat("sdk/node_modules/@commercelayer/sdk")
	servers.Need(t, err == nil, "npm ci in tests/sdk")
	onBothStores(t, fixtures.ExampleStart, func(t *testing.T, s *shop) {
		node := exec.CommandContext(t.Context(), "node", "sdk/storefront.test.js")
		node.Env = append(append(os.Environ(), adminVariables...), "RONDO_URL="+s.url)
		if output, err := node.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		equal(t, "orders that the script left", s.count("/api/orders"), 2)
	})
}
