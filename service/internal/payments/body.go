package payments

import (
	"errors"
	"math"
	"slices"

	"rondo/resources/schema"
	"rondo/service/internal/change"
)

const (
	// maxBody stays under the 1 MiB that many web servers take by default.
	maxBody = 1_000_000
	// maxLeasedBytes is how many bytes of bodies end a batch of calls. Its other attempts stay due.
	maxLeasedBytes = 2 << 20
	linesPart      = "order.line_items"
)

// bodyOf renders what an external gateway is sent. If that is too large it goes without the order's lines,
// and says so. It always has the rest, which a payment needs, and which is only a few records.
func bodyOf(c *change.Change, subject schema.Record, parts []string) ([]byte, error) {
	body, err := c.DocumentWithin(maxBody, subject, parts, schema.Admin)
	if !errors.Is(err, change.ErrTooLarge) {
		return body, err
	}
	needed := slices.Clone(parts)
	needed[slices.Index(needed, linesPart)] = "order"
	c.Preload([]schema.Record{subject}, needed...)
	body, err = c.DocumentWithin(math.MaxInt, subject, needed, schema.Admin)
	if err != nil {
		return nil, err
	}
	return change.WithMeta(body, change.Omitting([]string{linesPart}, maxBody))
}
