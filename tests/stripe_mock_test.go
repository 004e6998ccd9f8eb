package tests

import (
	"bytes"
	"io"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"

	"rondo/tests/servers"
)

// stripeMock is one stripe-mock for all the tests that run at a time, as it keeps no state and is slow to start.
var stripeMock struct {
	sync.Mutex
	process *servers.Process
	users   int
}

// startStripeMock returns "" where stripe-mock is not installed, except under scripts/test.
func startStripeMock(t *testing.T) string {
	if _, err := exec.LookPath("stripe-mock"); err != nil && !servers.AllRequired() {
		t.Log("not checking the requests: stripe-mock is not installed")
		return ""
	}
	stripeMock.Lock()
	defer stripeMock.Unlock()
	if stripeMock.users == 0 {
		var err error
		stripeMock.process, err = servers.Start("", nil, "stripe-mock", "-http-addr", "127.0.0.1:0", "-https-addr", "127.0.0.1:0")
		must(t, err)
	}
	stripeMock.users++
	t.Cleanup(leaveStripeMock)
	must(t, stripeMock.process.Until(func() bool { return strings.Contains(stripeMock.process.Output(), "Listening for HTTPS") }))
	return "http://" + regexp.MustCompile(`HTTP at address: (\S+)`).FindStringSubmatch(stripeMock.process.Output())[1]
}

func leaveStripeMock() {
	stripeMock.Lock()
	defer stripeMock.Unlock()
	stripeMock.users--
	if stripeMock.users == 0 {
		stripeMock.process.Kill()
	}
}

// validate fails the test unless stripe-mock accepts a request. That takes only test keys, so the fake judges the key.
func (f *stripeFake) validate(r *http.Request, body []byte) {
	if f.mock == "" {
		return
	}
	copied, _ := http.NewRequestWithContext(r.Context(), r.Method, f.mock+r.URL.RequestURI(), bytes.NewReader(body))
	copied.Header = r.Header.Clone()
	copied.Header.Set("Authorization", "Bearer "+stripeKey)
	response, err := http.DefaultClient.Do(copied)
	if err != nil {
		if r.Context().Err() == nil {
			f.t.Error(err)
		}
		return
	}
	defer func() { _ = response.Body.Close() }()
	if why, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK {
		f.t.Errorf("stripe-mock refuses %s %s %s: %s", r.Method, r.URL, body, why)
	}
}
