package service

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
	"rondo/store"
	"rondo/store/vault"
)

// openVault checks the keys against those that the database is encrypted with. It returns the key that secrets are to be
// brought to, if any. Only a server or a worker changes that: a short command goes by what it finds, as one of those may be running.
func openVault(ctx context.Context, config Config) (v *vault.Vault, target *vault.Key, err error) {
	key, err := vault.NewKey(config.EncryptionKey)
	if err != nil {
		return nil, nil, fmt.Errorf("--encryption-key %w", err)
	}
	previous, err := vault.NewKey(config.PreviousEncryptionKey)
	if err != nil {
		return nil, nil, fmt.Errorf("--previous-encryption-key %w", err)
	}
	if key == nil && previous != nil {
		return nil, nil, errors.New("--previous-encryption-key goes together with a new --encryption-key")
	}
	found, err := config.Store.Find(ctx, store.Query{Kind: resources.Installations})
	if err != nil {
		return nil, nil, err
	}
	var inUse *vault.Key
	for _, installation := range schema.Typed[*resources.Installation](found) {
		if inUse, err = newestKey(strings.Fields(installation.EncryptedWith), key, previous); err != nil {
			return nil, nil, err
		}
	}
	if config.EitherMode {
		return vault.New(config.Store, inUse, key, previous), nil, nil
	}
	return vault.New(config.Store, key, previous), key, nil
}

// newestKey returns the key with the last of some ids, or says why one of those cannot be read.
func newestKey(ids []string, given ...*vault.Key) (newest *vault.Key, err error) {
	for _, id := range ids {
		at := slices.IndexFunc(given, func(key *vault.Key) bool { return key != nil && key.ID == id })
		switch {
		case at >= 0:
			newest = given[at]
		case given[0] == nil:
			return nil, errors.New("this database is encrypted: give its key with --encryption-key, or in RONDO_ENCRYPTION_KEY")
		case len(ids) > 1:
			return nil, errors.New("a change of this database's encryption key is not finished: give the new key with --encryption-key, and the old one with --previous-encryption-key")
		default:
			return nil, errors.New("--encryption-key is not the key that this database is encrypted with; to change keys, give the old one with --previous-encryption-key")
		}
	}
	return newest, nil
}

// beginEncrypting notes a key that the installation is not wholly encrypted with yet. That commits before anything else is sealed with it.
func beginEncrypting(installation *resources.Installation, key *vault.Key) {
	if key == nil || installation.EncryptedWith == key.ID {
		return
	}
	others := slices.DeleteFunc(strings.Fields(installation.EncryptedWith), func(id string) bool { return id == key.ID })
	installation.EncryptedWith, installation.Encrypting = strings.Join(append(others, key.ID), " "), true
}

// encrypt brings every secret to a key. The installation goes first: a process that lacks the key reads it before any charge, and so makes none.
// isNew is false if it only looks for what such a process has written since the key was changed.
func (s *Service) encrypt(ctx context.Context, v *vault.Vault, key *vault.Key, isNew bool, log *slog.Logger) error {
	log.Info("encrypting the secrets with the new key")
	for _, kind := range append([]*schema.Kind{resources.Installations}, resources.Catalog...) {
		if kind.Secrets == nil {
			continue
		}
		if err := v.Reseal(ctx, kind); err != nil {
			return fmt.Errorf("encrypting %s, which goes on at the next start: %w", kind.Type, err)
		}
	}
	if err := v.Scrub(ctx, isNew); err != nil {
		return fmt.Errorf("wiping the old secrets from the store's files, which is tried again at the next start: %w", err)
	}
	return s.db.Run(ctx, func(u *unit.Unit) error {
		if installation := unit.Get[*resources.Installation](u, resources.InstallationID); installation != nil {
			installation.EncryptedWith, installation.Encrypting = key.ID, false
		}
		return nil
	})
}
