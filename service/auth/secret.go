package auth

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"runtime"
	"strings"
	"time"

	"rondo/resources"

	"golang.org/x/crypto/argon2"
)

// The least Argon2id costs that OWASP advises. Each hash names its own, so they can be raised.
const (
	argonMemory = 19 * 1024
	argonTime   = 2
	argonCosts  = "m=%d,t=%d,p=1"
)

// hashing bounds the memory that a flood of sign-ins can take.
var hashing = make(chan struct{}, min(runtime.GOMAXPROCS(0), 4))

// Hash returns a salted hash of a password or a client secret, in the PHC string format.
func Hash(secret string) string {
	salt := make([]byte, 16)
	_, _ = rand.Read(salt) // It never fails.
	return encodeHash(secret, salt, argonMemory, argonTime)
}

func encodeHash(secret string, salt []byte, memory, passes uint32) string {
	hashing <- struct{}{}
	defer func() { <-hashing }()
	key := argon2.IDKey([]byte(secret), salt, passes, memory, 1, 32)
	return fmt.Sprintf("$argon2id$v=19$"+argonCosts+"$%s$%s",
		memory, passes, base64.RawStdEncoding.EncodeToString(salt), base64.RawStdEncoding.EncodeToString(key))
}

// Matches reports whether secret is what was hashed. With no hash it takes as
// long, so that the time of an answer does not tell which accounts exist.
func Matches(hash, secret string) bool {
	var memory, passes uint32
	if parts := strings.Split(hash, "$"); len(parts) == 6 {
		salt, saltErr := base64.RawStdEncoding.DecodeString(parts[4])
		if _, err := fmt.Sscanf(parts[3], argonCosts, &memory, &passes); err == nil && saltErr == nil {
			return subtle.ConstantTimeCompare([]byte(encodeHash(secret, salt, memory, passes)), []byte(hash)) == 1
		}
	}
	Hash(secret)
	return false
}

// Digest returns the id under which a random token is stored.
func Digest(parts ...string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return hex.EncodeToString(sum[:])
}

// ProofOf returns which of an application's secrets this is, or 0 if it is none that works. The application may be nil.
func ProofOf(app *resources.Application, secret string, realTime time.Time) resources.Proof {
	switch {
	case app == nil:
		return 0
	case Matches(app.SecretHash, secret):
		return app.Proof()
	case app.Overlapping(realTime) != "" && Matches(app.Previous, secret):
		return app.Proof() - 1
	}
	return 0
}
