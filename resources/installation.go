package resources

import (
	"time"

	"rondo/resources/schema"
)

// InstallationID is the id of the one installation record.
const InstallationID = "installation"

// Installation is what every process on one database shares.
type Installation struct {
	schema.Base
	OrganizationID string `db:"organization_id"`
	TestMode       bool   `db:"test_mode"`
	// SigningKey is the RSA key of access tokens, as base64 of PKCS #1.
	SigningKey string `db:"signing_key" secret:"text"`
	Rotation
	// EncryptedWith names the keys that secrets may be encrypted with, with spaces between them and the newest last. Encrypting is true until all are with that one.
	EncryptedWith string `db:"encrypted_with"`
	Encrypting    bool   `db:"encrypting"`
	// PublicURL is where the API was last served, for the links in a worker's webhooks.
	PublicURL string `db:"public_url"`
	// Mails is true if the workers were last started with a mail server. Every process then records emails.
	Mails bool `db:"mails"`
	// SMTPURL and MailFrom are the mail server that was given in the dashboard. One that the workers are started with goes before it.
	SMTPURL  string `db:"smtp_url" secret:"text"`
	MailFrom string `db:"mail_from"`
	// Format is the one that every record has been migrated to. Format 1 left it zero.
	Format int64 `db:"format"`
	// Held is true from a restore, or rondo hold, until the merchant releases the runs. RewoundAt is when the last hold began, in real time.
	Held      bool      `db:"held"`
	RewoundAt time.Time `db:"rewound_at"`
	// EventsGoneUntil is the latest time of which events may have been deleted for their age.
	EventsGoneUntil time.Time `db:"events_gone_until"`
	// Restoring names the dump that is still being loaded, and Restored counts its records so far.
	Restoring string `db:"restoring"`
	Restored  int64  `db:"restored"`
}

// HasLedgers reports whether the records have been migrated from format 1.
func (i *Installation) HasLedgers() bool { return i.Format >= 2 }

// SplitsTaxes reports whether the orders have been migrated to tell the tax on their shipping.
func (i *Installation) SplitsTaxes() bool { return i.Format >= 4 }

// Installations declares Installation.
var Installations = schema.Declare[*Installation](schema.Kind{Type: "installations"})

// Kind implements schema.Record.
func (*Installation) Kind() *schema.Kind { return Installations }

// rewindReach is how far a shop may have gone back, and for how long a cycle that was charged early can come up again. It is longer than a yearly cycle.
const rewindReach = 400 * 24 * time.Hour

// Hold stops the runs of a shop that may have gone back in time.
func (i *Installation) Hold(realTime time.Time) { i.Held, i.RewoundAt = true, realTime }

// LostSince returns since when gateways may have payments that the shop has forgotten. It is zero if they cannot.
func (i *Installation) LostSince(realTime time.Time) time.Time {
	if i.RewoundAt.Add(rewindReach).Before(realTime) {
		return time.Time{}
	}
	return i.RewoundAt.Add(-rewindReach)
}

// Counter hands out the numbers of the resource type that is its id.
type Counter struct {
	schema.Base
	Taken int64 `db:"taken"`
}

// Counters declares Counter.
var Counters = schema.Declare[*Counter](schema.Kind{Type: "counters"})

// Kind implements schema.Record.
func (*Counter) Kind() *schema.Kind { return Counters }
