package handlers

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// addressOf returns the caller's address. It believes X-Forwarded-For only as far back as the proxies are trusted.
func (s *server) addressOf(r *http.Request) string {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	address := peer.Addr().Unmap()
	hops := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
	for _, hop := range slices.Backward(hops) {
		earlier, err := netip.ParseAddr(strings.TrimSpace(hop))
		if err != nil || !slices.ContainsFunc(s.TrustedProxies, func(p netip.Prefix) bool { return p.Contains(address) }) {
			break
		}
		address = earlier.Unmap()
	}
	if address.Is6() {
		network, _ := address.Prefix(64) // One subscriber has a whole /64.
		return network.String()
	}
	return address.String()
}
