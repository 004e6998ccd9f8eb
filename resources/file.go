package resources

import (
	"cmp"
	"strings"
	"unicode"

	"rondo/resources/schema"
)

const (
	// MaxFileBytes is the size of the largest file.
	MaxFileBytes = 10 << 20
	// FilePartBytes is the most of a file that one record holds.
	FilePartBytes = 512 << 10
)

// File is a document on a subscription. Its bytes are in FileParts, so that no list reads them, and they never change.
type File struct {
	schema.Base
	Name            string `attr:"name" write:"admin" rule:"required" personal:"blank"`
	Bytes           int64  `attr:"byte_size"`
	ShownToCustomer bool   `attr:"shown_to_customer" write:"admin"`
	SubscriptionID  string `rel:"order_subscription>order_subscriptions" write:"admin,once" rule:"required" gone:"delete"`

	// Content is the file in base64. Its room holds it to MaxFileBytes, and says so in those terms.
	Content string `input:"content" write:"admin" rule:"max=16000000"`
}

// Files declares File.
var Files = schema.Declare[*File](schema.Kind{
	Type:  "subscription_files",
	About: "A file of up to 10 MiB on a subscription. Create it with its content in base64. download_url serves it, and takes a token.",
	Ops:   schema.All, Customers: schema.Browse,
	PartOf:   "order_subscription",
	Computed: []schema.Computed{schema.Compute("download_url", func(f *File) schema.Link { return schema.Link("/api/subscription_files/" + f.ID + "/download") })},
	Indexes:  []schema.Index{schema.By("order_subscription_id")},
})

// Kind implements schema.Record.
func (*File) Kind() *schema.Kind { return Files }

// SavedAs returns a name for a download that is no path, hides nothing of itself, and means nothing in a header.
func (f *File) SavedAs() string {
	name := strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || strings.ContainsRune(`"/\:*?<>|%;`, r) {
			return '_'
		}
		return r
	}, f.Name)
	return cmp.Or(strings.Trim(name, ". "), "file")
}

// FilePart is a stretch of a file's bytes.
type FilePart struct {
	schema.Base
	// Position counts from 1.
	Position int64 `attr:"position"`
	// Content is in base64.
	Content string `attr:"content" personal:"blank"`
	FileID  string `rel:"subscription_file>subscription_files" gone:"delete"`
}

// FileParts declares FilePart.
var FileParts = schema.Declare[*FilePart](schema.Kind{Type: "subscription_file_parts", Indexes: []schema.Index{schema.Unique("subscription_file_id", "position")}})

// Kind implements schema.Record.
func (*FilePart) Kind() *schema.Kind { return FileParts }
