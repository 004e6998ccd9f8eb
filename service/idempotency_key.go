package service

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// answerPatience is how long a repeat waits for the first request to store its answer.
const answerPatience = 5 * time.Second

// errKeyTaken means that another request with the same key committed first.
var errKeyTaken = errors.New("the idempotency key is taken")

// Key is an Idempotency-Key, bound to its caller and its request.
type Key struct {
	id, fingerprint string
	cipherKey       [32]byte
	// spent is set once the key has committed with its change.
	spent bool
}

// NewKey binds a key. Guests share an application, so each guest token has keys of its own.
func NewKey(who access.Caller, key string, request ...string) *Key {
	owner := who.Actor()
	if who.Role == schema.Guest {
		owner = who.TokenID
	}
	if who.Limited() {
		request = append(slices.Clip(request), string(who.Markets)) // An answer is not given again under a narrower limit.
	}
	return &Key{
		id: auth.Digest(owner, key), fingerprint: auth.Digest(append(request, owner, key)...),
		cipherKey: sha256.Sum256([]byte(auth.Digest(append(request, key, owner, "answer")...))),
	}
}

// Answer is the reply to a request.
type Answer struct {
	Status int
	Body   []byte
}

// Request is a write that can be repeated safely.
type Request struct {
	// Do makes the change, passing the key on in its Edit. An error is a fault, which is not remembered.
	Do func() (Answer, error)
	// Redo answers for a change that committed without its answer being stored, as after a crash.
	Redo func(recordID string) (Answer, error)
}

// Once gives every request with the same key the answer of the first.
func (s *Service) Once(ctx context.Context, key *Key, request Request) (Answer, error) {
	for patience := s.db.RealTime().Add(answerPatience); ; {
		c := s.shop.Look(ctx)
		stored := storedKey(c, key)
		var answer Answer
		err := c.Result(nil)
		switch {
		case err != nil:
		case stored == nil:
			answer, err = request.Do()
		case stored.Fingerprint != key.fingerprint:
			err = problem.New(problem.Validation, "this Idempotency-Key was already used for a different request")
		case stored.Status != 0:
			return key.open(stored)
		case s.db.RealTime().Before(patience):
			err = unit.Pause(ctx, 20*time.Millisecond)
			if err == nil {
				continue
			}
		default:
			key.spent = true
			answer, err = request.Redo(stored.RecordID)
		}
		if err == nil {
			err = s.remember(context.WithoutCancel(ctx), key, answer)
		}
		if !errors.Is(err, errKeyTaken) {
			return answer, err
		}
	}
}

// storedKey returns the record of a key, unless it has expired.
func storedKey(c *change.Change, key *Key) *resources.IdempotencyKey {
	if stored := unit.Get[*resources.IdempotencyKey](c, key.id); stored != nil && stored.ExpiresAt.After(c.Now) {
		return stored
	}
	return nil
}

// commitOnce commits a use case that returns a record. The key, which may be nil,
// goes in the same commit, so that of two requests with it only one can make the change.
func (s *Service) commitOnce(ctx context.Context, who access.Caller, key *Key, useCase func(*change.Change) (schema.Record, error)) (schema.Record, error) {
	var record schema.Record
	err := s.asker.Commit(ctx, who, func(c *change.Change) (err error) {
		if key != nil && storedKey(c, key) != nil {
			return errKeyTaken
		}
		record, err = useCase(c)
		if err == nil && key != nil {
			s.claimKey(c, key).RecordID = record.Head().ID
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if key != nil {
		key.spent = true
	}
	return record, nil
}

func (s *Service) claimKey(c *change.Change, key *Key) *resources.IdempotencyKey {
	stored := unit.Get[*resources.IdempotencyKey](c, key.id)
	if stored == nil {
		stored = &resources.IdempotencyKey{Base: schema.Base{ID: key.id}}
		c.Insert(stored)
	}
	*stored = resources.IdempotencyKey{Base: stored.Base, Fingerprint: key.fingerprint, ExpiresAt: c.Now.Add(s.limits.KeepKeys)}
	return stored
}

func (s *Service) remember(ctx context.Context, key *Key, answer Answer) error {
	aead, err := key.aead()
	if err != nil {
		return err
	}
	return s.shop.Commit(ctx, access.System, func(c *change.Change) error {
		stored := storedKey(c, key)
		switch {
		case stored == nil:
			stored = s.claimKey(c, key)
		case !key.spent:
			return errKeyTaken
		case stored.Status != 0:
			return nil
		}
		stored.Status, stored.Answer = int64(answer.Status), base64.StdEncoding.EncodeToString(aead.Seal(nil, nil, answer.Body, nil))
		return nil
	})
}

func (k *Key) open(stored *resources.IdempotencyKey) (Answer, error) {
	sealed, decodeErr := base64.StdEncoding.DecodeString(stored.Answer)
	aead, err := k.aead()
	if err := errors.Join(decodeErr, err); err != nil {
		return Answer{}, err
	}
	body, err := aead.Open(nil, nil, sealed, nil)
	return Answer{Status: int(stored.Status), Body: body}, err
}

func (k *Key) aead() (cipher.AEAD, error) {
	block, err := aes.NewCipher(k.cipherKey[:])
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}
