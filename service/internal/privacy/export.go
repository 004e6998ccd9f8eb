package privacy

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/store"
)

// Export writes all that is held about a customer as JSON Lines, the customer first.
// Each line has a record's type, its id, the ids that it holds, and the attributes that an admin may read. Only an owner gets card tokens.
func Export(ctx context.Context, shop *change.Shop, customer *resources.Customer, who access.Caller, out io.Writer) error {
	f, err := fileOf(ctx, shop.DB.Store, customer, surelyTheirs)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(out)
	lines := json.NewEncoder(buffered)
	for _, kind := range append([]*schema.Kind{resources.Customers}, f.kinds[:len(f.kinds)-1]...) {
		for ids := range slices.Chunk(f.ids[kind], pageOf(kind)) {
			page, err := shop.DB.Store.Find(ctx, store.Query{Kind: kind, Where: store.And{store.Eq("id", ids...), who.Reaches(kind)}})
			for i := 0; err == nil && i < len(page); i++ {
				err = lines.Encode(lineOf(page[i], who.OwnsMarkets()))
			}
			if err != nil {
				return err
			}
		}
	}
	return buffered.Flush()
}

type line struct {
	Type       string `json:"type"`
	ID         string `json:"id"`
	Attributes object `json:"attributes"`
}

// lineOf shows a URL as a read-only token sees it, as the file is for the customer, and a secret in it is the shop's.
func lineOf(record schema.Record, withTokens bool) line {
	l := line{Type: record.Kind().Type, ID: record.Head().ID, Attributes: object{}}
	for _, f := range record.Kind().Fields {
		if f.Secret != nil && !withTokens {
			continue
		}
		if f.Shown && f.Readers.Has(schema.Admin) && f.Name != "client_secret" || f.Relationship != nil {
			l.Attributes[f.Name] = f.Encode(f.ShownTo(schema.Reader, record))
		}
	}
	return l
}
