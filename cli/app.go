package cli

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"
	"github.com/spf13/cobra"

	"rondo/gateways/mail"
	"rondo/handlers/document"
	"rondo/mongo"
	"rondo/resources"
	"rondo/service"
	"rondo/sqlite"
	"rondo/store"
	"rondo/tasks"
)

// app is the parts of one process, wired together.
type app struct {
	service *service.Service
	runner  *tasks.Runner
	closers []func() error
}

// openApp connects to the store and the queue. url is where the API is served, or "" in a worker.
func openApp(ctx context.Context, s *settings, url string, log *slog.Logger) (_ *app, err error) {
	a := &app{}
	defer func() {
		if err != nil {
			a.close()
		}
	}()
	languages, err := loadLanguages(s.languages, log)
	if err != nil {
		return nil, err
	}
	var mailer *mail.Sender
	if s.smtpURL != "" {
		if mailer, err = mail.New(s.smtpURL, s.mailFrom, s.mailTemplates, time.Now); err != nil {
			return nil, err
		}
	}
	if s.mongoURL == "" {
		if err := a.lockFolder(s.data); err != nil {
			return nil, err
		}
	}
	// Both are tried, so that one start names everything that is out of reach.
	db, storeErr := openStore(ctx, s)
	if storeErr == nil {
		a.closers = append(a.closers, db.Close)
	}
	redis, redisErr := tasks.OpenRedis(ctx, s.redisURL)
	if redisErr == nil {
		a.closers = append(a.closers, redis.Close)
	}
	if err := errors.Join(storeErr, redisErr); err != nil {
		return nil, err
	}
	config := s.serviceConfig(db, url, log)
	config.Mailer, config.MailTemplates, config.Works = mailer, s.mailTemplates, !s.noWorkers
	config.Languages = languages
	if a.service, err = service.New(ctx, config); err != nil {
		return nil, err
	}
	if a.service.Held(ctx) {
		log.Warn(service.ErrHeld.Error())
	}
	a.runner = tasks.New(a.service, redis, !s.noWorkers, log)
	return a, nil
}

func (s *settings) serviceConfig(db store.Store, url string, log *slog.Logger) service.Config {
	return service.Config{
		Store: db, RealTime: time.Now, Log: log, Render: document.Render,
		TestMode: s.testMode, AllowPrivateURLs: s.allowPrivateURLs, PublicURL: url, Limits: s.limits,
		EncryptionKey: s.encryptionKey, PreviousEncryptionKey: s.previousKey,
	}
}

// withShop runs a short command on a shop that exists, beside any server.
func withShop(cmd *cobra.Command, s *settings, run func(*service.Service) error) error {
	existing, err := openToRead(cmd.Context(), s)
	if err != nil {
		return err
	}
	_ = existing.Close()
	db, err := openStore(cmd.Context(), s)
	if err != nil {
		return err
	}
	defer func() { _ = db.Close() }()
	config := s.serviceConfig(db, "", s.logger(cmd.ErrOrStderr()))
	config.EitherMode = true
	svc, err := service.New(cmd.Context(), config)
	if err != nil {
		return err
	}
	return run(svc)
}

func openStore(ctx context.Context, s *settings) (store.Store, error) {
	if s.mongoURL != "" {
		return mongo.Open(ctx, s.mongoURL, resources.Catalog)
	}
	return sqlite.Open(ctx, s.dataFile(), resources.Catalog)
}

// lockFolder keeps a second server out, which would have a queue of its own and send every webhook twice.
func (a *app) lockFolder(folder string) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return fmt.Errorf("cannot make the data folder: %w", err)
	}
	lock := flock.New(filepath.Join(folder, "server.lock"))
	locked, err := lock.TryLock()
	if err != nil {
		return fmt.Errorf("cannot lock the data folder: %w", err)
	}
	if !locked {
		return fmt.Errorf("another Rondo server is already using %s; to run several, give them --mongo-url and --redis-url", folder)
	}
	a.closers = append(a.closers, lock.Unlock)
	return nil
}

func (a *app) close() {
	for _, closer := range slices.Backward(a.closers) {
		_ = closer() // All that was committed is durable already.
	}
}
