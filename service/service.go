// Package service is the front door of the use cases, for the API and the workers alike.
// It authorises a caller, hands each record or job to its room under service/internal,
// and commits what the rooms have changed, again if another commit came first.
package service

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"rondo/gateways/hook"
	"rondo/gateways/mail"
	"rondo/gateways/outbound"
	"rondo/gateways/payment"
	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/schema"
	"rondo/service/auth"
	"rondo/service/graph"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/internal/messages"
	"rondo/service/internal/payments"
	"rondo/service/internal/processing"
	"rondo/service/internal/upgrade"
	"rondo/service/metrics"
	"rondo/service/unit"
	"rondo/store"
	"rondo/store/vault"
)

// Config is what a Service is made from.
type Config struct {
	Store store.Store
	// RealTime is the wall clock. In test mode the shop's own time can differ.
	RealTime func() time.Time
	Log      *slog.Logger
	Render   Renderer
	TestMode bool
	// EitherMode opens a test shop without TestMode too, as a short command does.
	EitherMode bool
	// AllowPrivateURLs lets outgoing calls reach loopback and private addresses.
	AllowPrivateURLs bool
	// PublicURL is where the API is served. A worker may leave it out.
	PublicURL string
	Limits    Limits
	// EncryptionKey, if set, encrypts the secrets in the store. PreviousEncryptionKey is the one that it replaces.
	EncryptionKey, PreviousEncryptionKey string
	// Mailer is nil without a mail server. Works is true in a process that runs workers, whose lack of one turns mail off.
	Mailer *mail.Sender
	Works  bool
	// MailTemplates is the folder of templates for a mail server that was given in the dashboard.
	MailTemplates string
	// Languages are those of the customers' pages and emails. Nil has the built-in ones.
	Languages *locale.Set
}

// Limits are how long things may take, and are kept.
type Limits struct {
	// QueryTimeout ends a list that no index serves before it can crowd out the renewals.
	QueryTimeout             time.Duration
	KeepDeliveries, KeepKeys time.Duration
	// KeepEvents is zero to keep them for ever.
	KeepEvents time.Duration
}

// DefaultLimits suit most shops.
var DefaultLimits = Limits{QueryTimeout: 10 * time.Second, KeepDeliveries: 30 * 24 * time.Hour, KeepKeys: 24 * time.Hour}

// Renderer writes the JSON:API document of one record, as a role may see it. The bytes are then the caller's to keep.
type Renderer func(site Site, role schema.Role, g *graph.Graph) ([]byte, error)

// Site is what every document says of the installation.
type Site struct {
	URL, OrganizationID string
	TestMode            bool
}

// Queue is the service's line to the workers. Nothing is lost without it.
type Queue interface {
	// Wake asks for a sweep now rather than at the next tick.
	Wake()
	// HasWorkers reports whether any worker of this installation is alive.
	HasWorkers(ctx context.Context) bool
}

// noQueue leaves the workers to find new work at their next sweep.
type noQueue struct{}

func (noQueue) Wake()                           {}
func (noQueue) HasWorkers(context.Context) bool { return false }

// Service is the use cases of one installation.
type Service struct {
	Auth    *auth.Authority
	Site    Site
	Metrics *metrics.Metrics

	limits    Limits
	db        *unit.DB
	queue     Queue
	shop      *change.Shop
	asker     hooks.Asker
	processor processing.Processor
	sender    messages.Sender
	// reports are the turns of what reads every subscription, and longForecasts those of what takes far longer.
	reports, longForecasts turns
}

// New opens the installation in a store, creates it on the first start, and migrates the data of an earlier release.
func New(ctx context.Context, config Config) (*Service, error) {
	sealed, key, err := openVault(ctx, config)
	if err != nil {
		return nil, err
	}
	s := &Service{limits: config.Limits, db: &unit.DB{Store: sealed, RealTime: config.RealTime}, queue: noQueue{}}
	s.reports, s.longForecasts = make(turns, 3), make(turns, 1)
	s.Metrics = metrics.New(s.backlogs)
	installation, err := s.install(ctx, config, key)
	if err == nil && key != nil && (installation.Encrypting || config.PreviousEncryptionKey != "") {
		err = s.encrypt(store.Patiently(ctx), sealed, key, installation.Encrypting, config.Log)
	}
	if err != nil {
		return nil, err
	}
	s.Site = Site{URL: installation.PublicURL, OrganizationID: installation.OrganizationID, TestMode: installation.TestMode}
	s.Auth, err = auth.New(s.db, installation)
	guard := outbound.Guard{AllowPrivate: config.AllowPrivateURLs || installation.TestMode}
	s.shop = &change.Shop{
		DB: s.db, Log: config.Log, Metrics: s.Metrics, Auth: s.Auth, Guard: guard, TestMode: installation.TestMode, OrganizationID: installation.OrganizationID,
		Render:      func(role schema.Role, g *graph.Graph) ([]byte, error) { return config.Render(s.Site, role, g) },
		WakeWorkers: func() { s.queue.Wake() }, Languages: config.Languages, MailTemplates: config.mailTemplates,
	}
	s.asker = hooks.Asker{Shop: s.shop, Client: hook.NewClient(guard, config.RealTime)}
	s.processor = processing.Processor{Caller: payments.Caller{Shop: s.shop, Client: payment.NewClient(guard, config.RealTime)}}
	s.sender = messages.Sender{Shop: s.shop, Webhooks: webhook.NewSender(guard, config.RealTime), Budget: messages.NewBudget(), Mailer: config.Mailer, MailTemplates: config.MailTemplates}
	if err != nil {
		return nil, err
	}
	return s, upgrade.Run(store.Patiently(ctx), s.shop)
}

// UseQueue connects the workers' queue. Call it before the first use case.
func (s *Service) UseQueue(queue Queue) { s.queue = queue }

// Ping reports whether the store takes writes.
func (s *Service) Ping(ctx context.Context) error { return s.db.Store.Ping(ctx) }

func (s *Service) install(ctx context.Context, config Config, encryptionKey *vault.Key) (*resources.Installation, error) {
	var installation *resources.Installation
	err := s.db.Run(ctx, func(u *unit.Unit) error {
		installation = unit.Get[*resources.Installation](u, resources.InstallationID)
		isNew := installation == nil
		if isNew {
			key, err := auth.NewSigningKey()
			if err != nil {
				return err
			}
			installation = &resources.Installation{OrganizationID: schema.RandomLetters(10), TestMode: config.TestMode, SigningKey: key, Format: store.Format}
			installation.ID = resources.InstallationID
			u.Insert(installation)
			if config.TestMode {
				u.Insert(&resources.Clock{Base: schema.Base{ID: resources.ClockID}})
			}
		}
		if unit.Get[*resources.Settings](u, resources.SettingsID) == nil {
			settings := schema.New[*resources.Settings]()
			settings.ID, settings.EmailCheckoutLinks = resources.SettingsID, isNew
			u.Insert(settings)
		}
		beginEncrypting(installation, encryptionKey)
		if config.Works || config.Mailer != nil {
			installation.Mails = config.Mailer != nil
		}
		switch {
		case installation.Restoring != "":
			return errors.New("this database is only partly restored: run rondo restore again with the same file")
		case installation.TestMode && !config.TestMode && !config.EitherMode:
			return errors.New("this database is in test mode: start with --test-mode, or use another database for a live shop")
		case !installation.TestMode && config.TestMode:
			return errors.New("this database is live: start without --test-mode, or use another database for tests")
		case config.PublicURL != "":
			installation.PublicURL = config.PublicURL
		}
		return nil
	})
	return installation, err
}
