package auth

import (
	"context"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"math/big"
	"sync/atomic"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"rondo/resources"
	"rondo/service/unit"
)

// keysLife is how long a process goes by the signing keys that it has read. A rotation reaches every process within it.
const keysLife = time.Second

// NewSigningKey returns a key in the form that an installation stores.
func NewSigningKey() (string, error) {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		return "", err
	}
	return base64.StdEncoding.EncodeToString(x509.MarshalPKCS1PrivateKey(key)), nil
}

type signingKey struct {
	*rsa.PrivateKey
	id, stored string
}

// signingKeys are an installation's at one time. previous is nil outside an overlap.
type signingKeys struct {
	present, previous *signingKey
	readAt            time.Time
}

func (k *signingKeys) all() []*signingKey {
	switch {
	case k == nil:
		return nil
	case k.previous == nil:
		return []*signingKey{k.present}
	}
	return []*signingKey{k.present, k.previous}
}

// keyring keeps the signing keys that a process has last read.
type keyring struct {
	db   *unit.DB
	last atomic.Pointer[signingKeys]
}

// read returns keys that were read less than some time ago.
func (r *keyring) read(ctx context.Context, within time.Duration) (*signingKeys, error) {
	now, last := r.db.RealTime(), r.last.Load()
	if now.Sub(last.readAt).Abs() < within {
		return last, nil
	}
	u := r.db.Begin(ctx)
	installation := unit.Get[*resources.Installation](u, resources.InstallationID)
	if installation == nil {
		return nil, u.Result(errors.New("the database has lost its installation"))
	}
	return r.take(installation, now)
}

func (r *keyring) take(installation *resources.Installation, now time.Time) (keys *signingKeys, err error) {
	keys = &signingKeys{readAt: now}
	keys.present, err = r.parse(installation.SigningKey)
	if previous := installation.Overlapping(now); err == nil && previous != "" {
		keys.previous, err = r.parse(previous)
	}
	if err != nil {
		return nil, err
	}
	r.last.Store(keys)
	return keys, nil
}

// parse does its work once for each key.
func (r *keyring) parse(stored string) (*signingKey, error) {
	for _, known := range r.last.Load().all() {
		if known.stored == stored {
			return known, nil
		}
	}
	der, decodeErr := base64.StdEncoding.DecodeString(stored)
	key, err := x509.ParsePKCS1PrivateKey(der)
	if err != nil {
		return nil, fmt.Errorf("the stored signing key is damaged: %w", errors.Join(decodeErr, err))
	}
	return &signingKey{key, Digest(key.N.String())[:32], stored}, nil
}

// verifying returns the key with an id, which another process may only just have begun to use. For an unknown id it returns the present one.
func (r *keyring) verifying(ctx context.Context, id string) (*rsa.PublicKey, error) {
	for _, within := range []time.Duration{keysLife, 0} {
		keys, err := r.read(ctx, within)
		if err != nil {
			return nil, err
		}
		for _, key := range keys.all() {
			if key.id == id {
				return &key.PublicKey, nil
			}
		}
	}
	return &r.last.Load().present.PublicKey, nil
}

// PublicKeys is ReadPublicKeys for the keys as the process last read them.
func (a *Authority) PublicKeys() []map[string]string {
	var public []map[string]string
	encode := base64.RawURLEncoding.EncodeToString
	for _, key := range a.keys.last.Load().all() {
		public = append(public, map[string]string{
			"kty": "RSA", "use": "sig", "alg": jwt.SigningMethodRS512.Name, "kid": key.id,
			"n": encode(key.N.Bytes()), "e": encode(big.NewInt(int64(key.E)).Bytes()),
		})
	}
	return public
}

// ReadPublicKeys returns the JSON Web Keys that verify access tokens: the present one, and during an overlap the one before.
func (a *Authority) ReadPublicKeys(ctx context.Context) ([]map[string]string, error) {
	if _, err := a.keys.read(ctx, 0); err != nil {
		return nil, err
	}
	return a.PublicKeys(), nil
}

// RotateSigningKey has new tokens signed by a new key. Those of the old one hold for some hours. It returns once every process follows.
func (a *Authority) RotateSigningKey(ctx context.Context, overlapHours int64) error {
	key, err := NewSigningKey()
	if err != nil {
		return err
	}
	err = a.db.Run(ctx, func(u *unit.Unit) error {
		if installation := unit.Get[*resources.Installation](u, resources.InstallationID); installation != nil {
			installation.Overlap = &overlapHours
			installation.Retire(installation.SigningKey, u.Now)
			installation.SigningKey = key
		}
		return nil
	})
	if err != nil {
		return err
	}
	return unit.Pause(ctx, keysLife)
}
