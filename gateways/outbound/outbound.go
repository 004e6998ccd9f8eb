// Package outbound makes the HTTP calls whose URLs come from users, and keeps
// them away from addresses that only the server can reach.
package outbound

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"syscall"
	"time"
)

// Guard decides which addresses may be called.
type Guard struct {
	// AllowPrivate lets calls reach loopback and private addresses. Link-local ones never can.
	AllowPrivate bool
}

var (
	// never holds what Addr's own tests miss: "this network", and two clouds' metadata services.
	never = prefixes("0.0.0.0/8", "100.100.100.200/32", "fd00:ec2::254/128")
	// internal holds ranges that are not public, though Addr.IsPrivate does not say so.
	internal = prefixes("100.64.0.0/10", "192.0.0.0/24", "198.18.0.0/15", "240.0.0.0/4", "::/96", "fec0::/10", "2002::/16", "64:ff9b:1::/48")
	nat64    = netip.MustParsePrefix("64:ff9b::/96")
)

func prefixes(texts ...string) []netip.Prefix {
	parsed := make([]netip.Prefix, len(texts))
	for i, text := range texts {
		parsed[i] = netip.MustParsePrefix(text)
	}
	return parsed
}

// Check says why an address may not be called.
func (g Guard) Check(addr netip.Addr) error {
	addr = addr.Unmap().WithZone("")
	if nat64.Contains(addr) {
		bytes := addr.As16()
		addr = netip.AddrFrom4([4]byte(bytes[12:]))
	}
	holds := func(p netip.Prefix) bool { return p.Contains(addr) }
	switch {
	case addr.IsLinkLocalUnicast() || addr.IsMulticast() || addr.IsUnspecified() || slices.ContainsFunc(never, holds):
		return fmt.Errorf("%s is a link-local or reserved address, which Rondo never calls", addr)
	case !g.AllowPrivate && (addr.IsLoopback() || addr.IsPrivate() || slices.ContainsFunc(internal, holds)):
		return fmt.Errorf("%s is a loopback or private address; start Rondo with --allow-private-urls to call it", addr)
	}
	return nil
}

// CheckURL refuses early what it can tell without a look-up. The check that counts is at connect time.
func (g Guard) CheckURL(text string) error {
	u, err := url.Parse(text)
	if err != nil {
		return errors.New("is not a URL")
	}
	host := u.Hostname()
	if host == "localhost" {
		host = "127.0.0.1"
	}
	if addr, err := netip.ParseAddr(host); err == nil {
		return g.Check(addr)
	}
	return nil
}

// Dialer returns one that checks each address as it connects.
func (g Guard) Dialer(timeout time.Duration) *net.Dialer {
	return &net.Dialer{Timeout: timeout, Control: func(_, address string, _ syscall.RawConn) error {
		target, err := netip.ParseAddrPort(address)
		if err != nil {
			return err
		}
		return g.Check(target.Addr())
	}}
}

// mostAtOnce is the highest max_concurrency of a gateway. With fewer idle connections, each wave of calls would dial again.
const mostAtOnce = 2000

// Client returns a client that checks each address as it connects, so that a
// name cannot resolve to a good one first and a bad one later. It follows no
// redirect and uses no proxy.
func (g Guard) Client(timeout time.Duration) *http.Client {
	return &http.Client{
		Timeout:       timeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			DialContext: g.Dialer(timeout).DialContext, ForceAttemptHTTP2: true,
			MaxIdleConnsPerHost: mostAtOnce, IdleConnTimeout: 30 * time.Second, MaxResponseHeaderBytes: 64 << 10,
		},
	}
}

// Explain says why a call failed without its URL, which can hold a secret.
// It drops what the error quotes of a broken answer too, as that can repeat the URL.
func Explain(err error) string {
	failure, ok := errors.AsType[*url.Error](err)
	switch {
	case !ok:
		return err.Error()
	case failure.Timeout():
		return "no answer in time"
	default:
		reason, _, _ := strings.Cut(failure.Err.Error(), `"`)
		return strings.TrimRight(reason, ": ")
	}
}
