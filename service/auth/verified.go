package auth

import (
	"crypto/rsa"
	"crypto/sha256"
	"sync/atomic"
)

// verifiedTokens remembers tokens whose signature held, as a client sends the same one for hours.
// Each has one place, by its digest, and a later token may take it.
type verifiedTokens [256]atomic.Pointer[verifiedToken]

type verifiedToken struct {
	digest [sha256.Size]byte
	claims *claims
	keyID  string
	key    *rsa.PublicKey
}

func (v *verifiedTokens) find(digest [sha256.Size]byte) *verifiedToken {
	if known := v[digest[0]].Load(); known != nil && known.digest == digest {
		return known
	}
	return nil
}

func (v *verifiedTokens) keep(token *verifiedToken) { v[token.digest[0]].Store(token) }
