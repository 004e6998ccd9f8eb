package cli

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"rondo/handlers"
)

const finishRequestsWithin = 25 * time.Second

func serveCommand(log *slog.Logger) *cobra.Command {
	s := &settings{}
	cmd := &cobra.Command{
		Use: "serve", Short: "Run the API and the workers", Args: cobra.NoArgs,
		Long: "Run the API and the workers.\n\nRONDO_CLIENT_ID and RONDO_CLIENT_SECRET name an admin client. " +
			"Without them the first start makes one and prints it once.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := s.check(); err != nil {
				return err
			}
			return serve(cmd.Context(), s, cmd.OutOrStdout(), log, func(_ context.Context, url string) error {
				_, err := fmt.Fprintln(cmd.OutOrStdout(), "Rondo is listening on", url)
				return err
			})
		},
	}
	s.bindShared(cmd.Flags())
	s.bindListen(cmd.Flags())
	cmd.Flags().StringVar(&s.tlsCert, "tls-cert", "", "PEM certificate file, to serve HTTPS")
	cmd.Flags().StringVar(&s.tlsKey, "tls-key", "", "PEM key file of the certificate")
	cmd.Flags().StringSliceVar(&s.trustedProxies, "trusted-proxies", nil, "addresses or networks whose X-Forwarded-For is believed")
	cmd.Flags().BoolVar(&s.noWorkers, "no-workers", false, "serve only the API, and leave the work to rondo work")
	return cmd
}

func workCommand(log *slog.Logger) *cobra.Command {
	s := &settings{}
	cmd := &cobra.Command{
		Use: "work", Short: "Run only the workers, on MongoDB and Redis", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if s.mongoURL == "" || s.redisURL == "" {
				return errors.New("work needs --mongo-url and --redis-url; on the embedded store, serve runs the workers itself")
			}
			if err := s.check(); err != nil {
				return err
			}
			a, err := openApp(cmd.Context(), s, s.publicURL, log)
			if err != nil {
				return err
			}
			defer a.close()
			_, _ = fmt.Fprintln(cmd.OutOrStdout(), "Rondo is working")
			return a.runner.Run(cmd.Context())
		},
	}
	s.bindShared(cmd.Flags())
	return cmd
}

// serve runs until ctx ends or started fails, then finishes the requests and the work in hand.
func serve(ctx context.Context, s *settings, out io.Writer, log *slog.Logger, started func(ctx context.Context, url string) error) error {
	proxies, err := s.proxies()
	if err != nil {
		return err
	}
	if s.noWorkers && (s.mongoURL == "" || s.redisURL == "") {
		log.Warn("nothing will renew: with --no-workers, only rondo work does that, and it needs --mongo-url and --redis-url")
	}
	listener, url, err := listen(ctx, s)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }()
	a, err := openApp(ctx, s, cmp.Or(s.publicURL, url), log)
	if err != nil {
		return err
	}
	defer a.close()
	admin, err := a.service.EnsureAdmin(ctx, s.clientID, s.clientSecret)
	if err != nil {
		return err
	}
	if admin != nil {
		_, _ = fmt.Fprintf(out, "Made an admin client. Keep its secret, which is shown only this once:\n\n"+
			"  RONDO_CLIENT_ID=%s\n  RONDO_CLIENT_SECRET=%s\n\n", admin.ClientID, admin.Secret)
	}

	server := &http.Server{
		Handler: handlers.New(handlers.Config{
			Service: a.service, Log: log, PublicURL: s.publicURL, TrustedProxies: proxies,
			Checks: map[string]func(context.Context) error{"store": a.service.Ping, "queue": a.runner.Ping},
		}),
		ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 128 << 10,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	// The workers outlast the requests, since a request that sets the clock waits for them.
	working, stopWorking := context.WithCancel(context.WithoutCancel(ctx))
	defer stopWorking()
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return a.runner.Run(working) })
	group.Go(func() error {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	})
	group.Go(func() error {
		<-ctx.Done()
		defer stopWorking()
		finishing, cancel := context.WithTimeout(context.WithoutCancel(ctx), finishRequestsWithin)
		defer cancel()
		if server.Shutdown(finishing) != nil {
			return server.Close()
		}
		return nil
	})
	group.Go(func() error { return started(ctx, url) })
	return group.Wait()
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
