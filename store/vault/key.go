package vault

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
)

// MinKeyLength is the fewest characters of a key.
const MinKeyLength = 16

// A sealed text is the marker, its key's id, a $, and base64 of a nonce and the ciphertext.
// A plain text that starts with the marker is stored with the id plainID, so that no one can pass theirs off as sealed.
const (
	marker  = "$rondo$"
	plainID = "plain"
	idBytes = 4
	// shortestSealed is the base64 of a nonce and a tag.
	shortestSealed = 38
)

// ErrNoKey means that a stored secret is encrypted with a key that the process was not given.
var ErrNoKey = errors.New("it is encrypted with a key that this process was not given; start it again with the database's --encryption-key")

// Key seals texts with AES-256-GCM. The nonce is an HMAC of the text, so the same
// text is always sealed alike: a card can be looked up by its token, and nothing else shows.
type Key struct {
	// ID names the key in the store, and tells nothing of it.
	ID       string
	aead     cipher.AEAD
	nonceKey []byte
}

// NewKey stretches a secret into a key. It returns nil for "".
func NewKey(secret string) (*Key, error) {
	if secret == "" {
		return nil, nil
	}
	if utf8.RuneCountInString(secret) < MinKeyLength {
		return nil, fmt.Errorf("needs at least %d characters; make one with: openssl rand -base64 32", MinKeyLength)
	}
	// These costs are part of the stored format.
	stretched := argon2.IDKey([]byte(secret), []byte("rondo encryption key"), 2, 19*1024, 1, 32+32+idBytes)
	block, err := aes.NewCipher(stretched[:32])
	if err != nil {
		return nil, err
	}
	aead, err := cipher.NewGCM(block)
	return &Key{ID: hex.EncodeToString(stretched[64:]), aead: aead, nonceKey: stretched[32:64]}, err
}

// seal returns a text as it is stored. A nil key leaves it plain.
func (k *Key) seal(text string) string {
	switch {
	case k == nil && strings.HasPrefix(text, marker):
		return marker + plainID + "$" + text
	case k == nil || text == "":
		return text
	}
	mac := hmac.New(sha256.New, k.nonceKey)
	mac.Write([]byte(text))
	nonce := mac.Sum(nil)[:k.aead.NonceSize()]
	return marker + k.ID + "$" + base64.RawURLEncoding.EncodeToString(append(nonce, k.aead.Seal(nil, nonce, []byte(text), nil)...))
}

// split returns the id of a stored text's key, or "" if it has none, and the rest.
func split(stored string) (id, rest string) {
	after, marked := strings.CutPrefix(stored, marker)
	id, rest, whole := strings.Cut(after, "$")
	switch {
	case !marked || !whole:
		return "", stored
	case id == plainID:
		return "", rest
	case len(id) != 2*idBytes || len(rest) < shortestSealed:
		return "", stored // An earlier release stored it as it came.
	}
	return id, rest
}

// open undoes seal with whichever of some keys it took.
func open(keys []*Key, stored string) (string, error) {
	id, rest := split(stored)
	if id == "" {
		return rest, nil
	}
	for _, k := range keys {
		if k.ID != id {
			continue
		}
		sealed, err := base64.RawURLEncoding.DecodeString(rest)
		if size := k.aead.NonceSize(); err == nil && len(sealed) > size {
			if text, err := k.aead.Open(nil, sealed[:size], sealed[size:], nil); err == nil {
				return string(text), nil
			}
		}
		return "", errors.New("its encrypted value is damaged")
	}
	return "", ErrNoKey
}
