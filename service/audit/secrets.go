package audit

import (
	"context"
	"fmt"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/vault"
)

// exposedSecrets returns a breach for each record of an encrypted shop that has a secret which is not sealed with its key.
func exposedSecrets(ctx context.Context, s store.Store) (breaches []string, err error) {
	found, err := s.Find(ctx, store.Query{Kind: resources.Installations})
	installations := schema.Typed[*resources.Installation](found)
	if err != nil || len(found) == 0 || installations[0].Encrypting || installations[0].EncryptedWith == "" {
		return nil, err
	}
	for _, kind := range resources.Catalog {
		if kind.Secrets == nil {
			continue
		}
		q := store.Query{Kind: kind, Limit: pageSize, Only: []string{"id"}}
		for _, f := range kind.Secrets {
			q.Only = append(q.Only, f.Name)
		}
		for page, err := range store.Pages(ctx, s, q) {
			if err != nil {
				return nil, err
			}
			for _, record := range page {
				for _, name := range vault.Exposed(record, installations[0].EncryptedWith) {
					breaches = append(breaches, fmt.Sprintf("%s/%s: its %s is not encrypted with the shop's key", kind.Type, record.Head().ID, name))
				}
			}
		}
	}
	return breaches, nil
}
