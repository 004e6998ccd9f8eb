package resources

import (
	"time"

	"rondo/resources/schema"
)

// IdempotencyKey remembers a request and its first answer. It commits together
// with the request's change. Its id is a hash of the caller and the key.
type IdempotencyKey struct {
	schema.Base
	Fingerprint string `db:"fingerprint"`
	// RecordID is what the request wrote, for answering a repeat if the first answer was never stored.
	RecordID string `db:"record_id"`
	Status   int64  `db:"status"`
	// Answer is encrypted under the key itself, since it can hold a secret that is shown once.
	Answer    string    `db:"answer"`
	ExpiresAt time.Time `db:"expires_at"`
}

// IdempotencyKeys declares IdempotencyKey.
var IdempotencyKeys = schema.Declare[*IdempotencyKey](schema.Kind{
	Type: "idempotency_keys", Indexes: []schema.Index{schema.By("expires_at")},
})

// Kind implements schema.Record.
func (*IdempotencyKey) Kind() *schema.Kind { return IdempotencyKeys }
