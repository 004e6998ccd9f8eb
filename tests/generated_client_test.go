package tests

import (
	"os"
	"path/filepath"
	"testing"

	"rondo/tests/servers"
)

func TestAGeneratedClientRunsAShop(t *testing.T) {
	python := os.Getenv("RONDO_TEST_PYTHON")
	servers.Need(t, python != "", "RONDO_TEST_PYTHON, a Python with tests/generated/requirements.txt")
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	s.Sell(s.Market, item("COFFEE", 1, 1500, "monthly"))

	sources, err := filepath.Abs("generated")
	must(t, err)
	folder := t.TempDir()
	env := []string{"RONDO_URL=" + s.url, "PYTHONPATH=" + folder, "NO_PROXY=*"}
	output(t, env, python, "-m", "openapi_python_client", "generate", "--url", s.url+"/openapi.json", "--fail-on-warning",
		"--config", filepath.Join(sources, "config.yml"), "--meta", "none", "--output-path", filepath.Join(folder, "rondo_client"))
	output(t, env, python, "-B", filepath.Join(sources, "shop.py"))

	equal(t, "orders that the script left", s.count("/api/orders"), 3)
	equal(t, "their subscriptions", column(s.Get("/api/order_subscriptions").Data, "status"), words("cancelled active active"))
}
