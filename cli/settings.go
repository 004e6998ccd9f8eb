package cli

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"rondo/service"
)

// settings are what the flags and variables say.
type settings struct {
	data, mongoURL, redisURL   string
	testMode, allowPrivateURLs bool
	limits                     service.Limits
	metricsListen              string
	logFormat, logLevel        string

	encryptionKey, previousKey string

	smtpURL, mailFrom, mailTemplates string
	languages                        string

	listen, publicURL      string
	tlsCert, tlsKey        string
	trustedProxies         []string
	proxies                []netip.Prefix
	rateLimit              int
	clientTimeout          time.Duration
	noWorkers              bool
	clientID, clientSecret string
}

func defaultSettings() *settings {
	return &settings{limits: service.DefaultLimits, logFormat: "text", logLevel: "info", rateLimit: 3000, clientTimeout: 30 * time.Second}
}

// bindShared declares the flags of every command that opens a shop.
func (s *settings) bindShared(flags *pflag.FlagSet) {
	flags.StringVar(&s.data, "data", "./rondo-data", "folder of the embedded store")
	flags.StringVar(&s.mongoURL, "mongo-url", "", "MongoDB replica set to use in place of the embedded store; its path names the database")
	flags.StringVar(&s.redisURL, "redis-url", "", "Redis to use in place of the embedded queue")
	flags.StringVar(&s.encryptionKey, "encryption-key", "", "encrypt gateway keys, shared secrets, the signing key and card tokens with this; best given in RONDO_ENCRYPTION_KEY")
	flags.StringVar(&s.previousKey, "previous-encryption-key", "", "the key that --encryption-key replaces, for one start")
	flags.StringVar(&s.publicURL, "public-url", "", "URL that clients reach the API at, for links and tokens")
	flags.BoolVar(&s.testMode, "test-mode", false, "run a test shop, whose clock can be set; fixed at a database's first start")
	flags.BoolVar(&s.allowPrivateURLs, "allow-private-urls", false, "let outgoing calls reach loopback and private addresses")
}

// bindService declares the flags of the processes that keep running.
func (s *settings) bindService(flags *pflag.FlagSet) {
	s.bindShared(flags)
	flags.StringVar(&s.metricsListen, "metrics-listen", "", "address to serve /metrics, /healthz and /readyz on without a token")
	flags.StringVar(&s.logFormat, "log-format", s.logFormat, "text or json")
	flags.StringVar(&s.logLevel, "log-level", s.logLevel, "debug, info, warn or error; info logs each request")
	flags.StringVar(&s.smtpURL, "smtp-url", "", "mail server, as smtp://user:password@host:587 or smtps://…; it goes before one that is given in the dashboard")
	flags.StringVar(&s.mailFrom, "mail-from", "", "address that emails come from")
	flags.StringVar(&s.mailTemplates, "mail-templates", "", "folder of templates to use in place of the built-in ones")
	flags.StringVar(&s.languages, "languages", "", "folder of files, such as it.json, that add a language or change its phrases")
	flags.DurationVar(&s.limits.KeepDeliveries, "keep-deliveries", s.limits.KeepDeliveries, "how long a finished webhook delivery or email is kept")
	flags.DurationVar(&s.limits.KeepEvents, "keep-events", 0, "how long an event is kept, such as 8760h; 0 is for ever")
	flags.DurationVar(&s.limits.KeepKeys, "keep-idempotency-keys", s.limits.KeepKeys, "how long an Idempotency-Key is remembered")
}

func (s *settings) bindListen(flags *pflag.FlagSet) {
	flags.StringVar(&s.listen, "listen", "127.0.0.1:8080", "address to serve the API on")
}

func (s *settings) bindAPI(flags *pflag.FlagSet) {
	s.bindListen(flags)
	flags.StringVar(&s.tlsCert, "tls-cert", "", "PEM certificate file, to serve HTTPS")
	flags.StringVar(&s.tlsKey, "tls-key", "", "PEM key file of the certificate")
	flags.StringSliceVar(&s.trustedProxies, "trusted-proxies", nil, "addresses or networks whose X-Forwarded-For is believed")
	flags.IntVar(&s.rateLimit, "rate-limit", s.rateLimit, "requests a minute for each customer, and each address of guests; 0 is no limit")
	flags.DurationVar(&s.clientTimeout, "client-timeout", s.clientTimeout, "how long a client may take to send a request, and to read its answer")
	flags.DurationVar(&s.limits.QueryTimeout, "query-timeout", s.limits.QueryTimeout, "how long a list may take")
	flags.BoolVar(&s.noWorkers, "no-workers", false, "serve only the API, and leave the work to rondo work")
}

func (s *settings) dataFile() string { return filepath.Join(s.data, "rondo.db") }

func (s *settings) logger(out io.Writer) *slog.Logger {
	var level slog.Level
	_ = level.UnmarshalText([]byte(s.logLevel)) // check has read it.
	if s.logFormat == "json" {
		return slog.New(slog.NewJSONHandler(out, &slog.HandlerOptions{Level: level}))
	}
	return slog.New(slog.NewTextHandler(out, &slog.HandlerOptions{Level: level}))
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
	case (s.smtpURL == "") != (s.mailFrom == ""):
		return errors.New("--smtp-url and --mail-from go together")
	case (s.clientID == "") != (s.clientSecret == ""):
		return errors.New("RONDO_CLIENT_ID and RONDO_CLIENT_SECRET go together")
	case s.logFormat != "text" && s.logFormat != "json":
		return errors.New("--log-format must be text or json")
	case new(slog.Level).UnmarshalText([]byte(s.logLevel)) != nil:
		return errors.New("--log-level must be debug, info, warn or error")
	case s.rateLimit < 0:
		return errors.New("--rate-limit must be 0 or more")
	case s.limits.KeepEvents < 0:
		return errors.New("--keep-events must be 0, for ever, or a time such as 8760h")
	case min(s.clientTimeout, s.limits.QueryTimeout, s.limits.KeepDeliveries, s.limits.KeepKeys) <= 0:
		return errors.New("--client-timeout, --query-timeout, --keep-deliveries and --keep-idempotency-keys must be longer than 0, such as 30s or 720h")
	}
	return s.readProxies()
}

// readProxies takes an address as a network of its own.
func (s *settings) readProxies() error {
	for _, text := range s.trustedProxies {
		network, err := netip.ParsePrefix(strings.TrimSpace(text))
		if address, notOne := netip.ParseAddr(strings.TrimSpace(text)); notOne == nil {
			network, err = address.Prefix(address.BitLen())
		}
		if err != nil {
			return fmt.Errorf("--trusted-proxies takes addresses and networks such as 10.0.0.0/8, not %q", text)
		}
		s.proxies = append(s.proxies, network)
	}
	return nil
}
