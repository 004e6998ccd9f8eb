package tests

import (
	"crypto/x509"
	"encoding/pem"
	"net"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rondo/tests/servers"
)

const documentedURL = "http://127.0.0.1:8080"

// blocks returns a page's code blocks in one language.
func blocks(t *testing.T, page, language string) []string {
	text, err := os.ReadFile(filepath.Join("..", page))
	must(t, err)
	var found []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		found = append(found, match[1])
	}
	if len(found) == 0 {
		t.Fatalf("%s has no %s block", page, language)
	}
	return found
}

func output(t *testing.T, env []string, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Env = "sdk", append(append(os.Environ(), adminVariables...), env...)
	printed, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, printed)
	}
	return string(printed)
}

// playPages runs the bash blocks of pages as one script, which must print their json blocks.
func playPages(t *testing.T, url, token string, pages ...string) {
	servers.NeedPrograms(t, "bash", "curl", "jq")
	script, want := "set -eo pipefail\n", ""
	for _, page := range pages {
		script += strings.ReplaceAll(strings.Join(blocks(t, page, "bash"), "\n"), documentedURL, url)
		want += strings.Join(blocks(t, page, "json"), "")
	}
	equal(t, "what the examples print", output(t, []string{"TOKEN=" + token, "NO_PROXY=*"}, "bash", "-c", script), want)
}

func TestTheReadmeExample(t *testing.T) {
	t.Parallel()
	s := &site{t: t, dir: t.TempDir()}
	s.env = []string{"TMPDIR=" + s.dir}
	match := s.await(s.launch("demo", "--listen", "127.0.0.1:0"), `(?s)TOKEN=(\S+).*is at (\S+)\. Press`)
	playPages(t, match[2], match[1], "README.md")
}

func TestTheQuickStart(t *testing.T) {
	onBothSites(t, func(t *testing.T, s *site) {
		s.flags = append(s.flags, "--test-mode")
		s.start()
		playPages(t, s.url, "", "docs/quickstart.md", "docs/lifecycle.md", "docs/pricing.md", "docs/cancelling.md", "docs/graphql.md")
	})
}

func TestTheClientExamples(t *testing.T) {
	t.Parallel()
	needOfficialClients(t)
	examples := blocks(t, "docs/compatibility.md", "js")
	// Whatever host a client names, it reaches this machine.
	const pinned = `import dns from 'node:dns'
		dns.lookup = (_, options, done) => options.all ? done(null, [{ address: '127.0.0.1', family: 4 }]) : done(null, '127.0.0.1', 4)
	`
	node := func(env []string, script string) string {
		return output(t, env, "node", "--input-type=module", "--eval", pinned+script)
	}

	plain := &site{t: t, dir: t.TempDir(), env: adminVariables}
	plain.start()
	equal(t, "over plain HTTP", node(nil, strings.ReplaceAll(examples[1], documentedURL, plain.url)), "0\n")

	address, err := servers.FreeAddress()
	must(t, err)
	_, port, _ := net.SplitHostPort(address)
	secure := &site{t: t, dir: t.TempDir(), env: adminVariables}
	cert, key := exampleCertificate(t, secure.dir)
	secure.flags = []string{"--listen", address, "--public-url", "https://shop.example.com:" + port, "--tls-cert", cert, "--tls-key", key}
	secure.start()
	script := strings.Replace(examples[0], "'example.com'", "'example.com:"+port+"'", 1) +
		"\nconsole.log((await (await import('@commercelayer/js-auth')).jwtVerify(accessToken)).payload.iss)"
	equal(t, "over HTTPS", node([]string{"NODE_EXTRA_CA_CERTS=" + cert}, script), "0\nhttps://auth.example.com:"+port+"\n")
}

// exampleCertificate writes out the certificate for *.example.com that Go's tests use.
func exampleCertificate(t *testing.T, dir string) (cert, key string) {
	server := httptest.NewTLSServer(nil)
	server.Close()
	pair := server.TLS.Certificates[0]
	der, err := x509.MarshalPKCS8PrivateKey(pair.PrivateKey)
	must(t, err)
	cert, key = filepath.Join(dir, "cert.pem"), filepath.Join(dir, "key.pem")
	must(t, os.WriteFile(cert, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: pair.Certificate[0]}), 0o600))
	must(t, os.WriteFile(key, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}), 0o600))
	return cert, key
}
