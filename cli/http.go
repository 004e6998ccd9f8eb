package cli

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"

	"rondo/handlers"
)

const finishRequestsWithin = 25 * time.Second

func (a *app) httpConfig(s *settings, log *slog.Logger) handlers.Config {
	return handlers.Config{
		Service: a.service, Log: log, RealTime: time.Now, PublicURL: s.publicURL,
		TrustedProxies: s.proxies, RateLimit: s.rateLimit, ClientTimeout: s.clientTimeout,
		Checks: map[string]func(context.Context) error{"store": a.service.Ping, "queue": a.runner.Ping},
	}
}

// serveHTTP answers until ctx ends, and then finishes the requests in hand.
func serveHTTP(ctx context.Context, listener net.Listener, handler http.Handler, config handlers.Config) error {
	// Writing is timed for each answer, from when it is ready: a request that sets the clock can take minutes.
	server := &http.Server{
		Handler: handler, ErrorLog: slog.NewLogLogger(config.Log.Handler(), slog.LevelWarn), MaxHeaderBytes: 128 << 10,
		ReadHeaderTimeout: min(config.ClientTimeout, 10*time.Second), ReadTimeout: config.ClientTimeout, IdleTimeout: 2 * time.Minute,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	finishing, cancel := context.WithTimeout(context.WithoutCancel(ctx), finishRequestsWithin)
	defer cancel()
	if errors.Is(server.Shutdown(finishing), context.DeadlineExceeded) {
		return server.Close()
	}
	return nil
}

// monitor serves the metrics on their own address, if there is one.
func monitor(ctx context.Context, group *errgroup.Group, s *settings, config handlers.Config) {
	if s.metricsListen == "" {
		return
	}
	group.Go(func() error {
		listener, err := new(net.ListenConfig).Listen(ctx, "tcp", s.metricsListen)
		if err != nil {
			return fmt.Errorf("%w; choose another address with --metrics-listen", err)
		}
		config.Log.Info("serving metrics", "url", "http://"+listener.Addr().String()+"/metrics")
		return serveHTTP(ctx, listener, handlers.NewMonitor(config), config)
	})
}

func listen(ctx context.Context, s *settings) (listener net.Listener, url string, err error) {
	var config *tls.Config
	if s.tlsCert != "" {
		certificate, err := tls.LoadX509KeyPair(s.tlsCert, s.tlsKey)
		if err != nil {
			return nil, "", fmt.Errorf("cannot load the TLS certificate: %w", err)
		}
		config = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	}
	if listener, err = new(net.ListenConfig).Listen(ctx, "tcp", s.listen); err != nil {
		return nil, "", fmt.Errorf("%w; choose another address with --listen", err)
	}
	if config != nil {
		return tls.NewListener(listener, config), "https://" + listener.Addr().String(), nil
	}
	return listener, "http://" + listener.Addr().String(), nil
}
