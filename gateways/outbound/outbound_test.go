package outbound

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"
)

func TestWhichAddressesMayBeCalled(t *testing.T) {
	for addresses, want := range map[string][2]bool{
		"93.184.216.34 2606:2800:220:1::1 64:ff9b::5db8:d822":                                                   {true, true},
		"127.0.0.1 127.8.8.8 ::1 ::ffff:127.0.0.1 10.0.0.1 172.16.0.1 192.168.1.1 100.64.0.1 fd12::1 2002:a::1": {false, true},
		"169.254.169.254 ::ffff:169.254.0.1 64:ff9b::a9fe:a9fe fe80::1%eth0 0.0.0.0 :: 224.0.0.1 fd00:ec2::254": {false, false},
	} {
		for address := range strings.FieldsSeq(addresses) {
			addr := netip.MustParseAddr(address)
			if got := [2]bool{Guard{}.Check(addr) == nil, Guard{AllowPrivate: true}.Check(addr) == nil}; got != want {
				t.Errorf("%s: allowed by default and with private URLs: got %v, want %v", address, got, want)
			}
		}
	}
}

func TestTheGuardHoldsAtConnectTimeAndNoRedirectIsFollowed(t *testing.T) {
	server := httptest.NewServer(http.RedirectHandler("/elsewhere", http.StatusFound))
	defer server.Close()
	get := func(guard Guard) (int, error) {
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, strings.Replace(server.URL, "127.0.0.1", "localhost", 1)+"?key=secret", nil)
		response, err := guard.Client(time.Minute).Do(request)
		if err != nil {
			return 0, err
		}
		return response.StatusCode, response.Body.Close()
	}
	if _, err := get(Guard{}); err == nil || !strings.Contains(Explain(err), "--allow-private-urls") || strings.Contains(Explain(err), "secret") {
		t.Errorf("by default: got %v", err)
	}
	if status, err := get(Guard{AllowPrivate: true}); status != http.StatusFound {
		t.Errorf("with private URLs: got %d (%v), want the redirect itself", status, err)
	}
}

func TestAFailureNeverQuotesTheURL(t *testing.T) {
	echoed := &url.Error{Op: "Post", URL: "https://erp.example/s3cret", Err: errors.New(`malformed HTTP status code "/s3cret"`)}
	if got := Explain(echoed); got != "malformed HTTP status code" {
		t.Errorf("got %q", got)
	}
}
