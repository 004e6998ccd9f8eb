package cli

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"
)

// settings are what the flags and variables say.
type settings struct {
	data, mongoURL, redisURL   string
	testMode, allowPrivateURLs bool

	listen, publicURL      string
	tlsCert, tlsKey        string
	trustedProxies         []string
	noWorkers              bool
	clientID, clientSecret string
}

// bindShared declares the flags of every process that does a shop's work.
func (s *settings) bindShared(flags *pflag.FlagSet) {
	flags.StringVar(&s.data, "data", "./rondo-data", "folder of the embedded store")
	flags.StringVar(&s.mongoURL, "mongo-url", "", "MongoDB replica set to use in place of the embedded store; its path names the database")
	flags.StringVar(&s.redisURL, "redis-url", "", "Redis to use in place of the embedded queue")
	flags.StringVar(&s.publicURL, "public-url", "", "URL that clients reach the API at, for links and tokens")
	flags.BoolVar(&s.testMode, "test-mode", false, "run a test shop, whose clock can be set; fixed at a database's first start")
	flags.BoolVar(&s.allowPrivateURLs, "allow-private-urls", false, "let outgoing calls reach loopback and private addresses")
}

func (s *settings) bindListen(flags *pflag.FlagSet) {
	flags.StringVar(&s.listen, "listen", "127.0.0.1:8080", "address to serve the API on")
}

func (s *settings) dataFile() string { return filepath.Join(s.data, "rondo.db") }

// proxies reads --trusted-proxies. An address stands for itself alone.
func (s *settings) proxies() ([]netip.Prefix, error) {
	var networks []netip.Prefix
	for _, text := range s.trustedProxies {
		network, err := netip.ParsePrefix(strings.TrimSpace(text))
		if address, notOne := netip.ParseAddr(strings.TrimSpace(text)); notOne == nil {
			network, err = address.Prefix(address.BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("--trusted-proxies takes addresses and networks such as 10.0.0.0/8, not %q", text)
		}
		networks = append(networks, network)
	}
	return networks, nil
}

func (s *settings) check() error {
	s.clientID, s.clientSecret = os.Getenv("RONDO_CLIENT_ID"), os.Getenv("RONDO_CLIENT_SECRET")
	s.publicURL = strings.TrimRight(s.publicURL, "/")
	public, err := url.Parse(s.publicURL)
	switch {
	case s.publicURL != "" && (err != nil || public.Host == "" || public.User != nil || public.RawQuery != "" ||
		public.Scheme != "http" && public.Scheme != "https"):
		return errors.New("--public-url must look like https://shop.example.com")
	case (s.tlsCert == "") != (s.tlsKey == ""):
		return errors.New("--tls-cert and --tls-key go together")
	case (s.clientID == "") != (s.clientSecret == ""):
		return errors.New("RONDO_CLIENT_ID and RONDO_CLIENT_SECRET go together")
	}
	return nil
}
