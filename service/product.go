package service

import (
	"context"
	"encoding/base64"
	"io"

	"rondo/resources"
	"rondo/resources/picture"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/memory"
	"rondo/store"
)

// Product is an edit of a SKU, with the prices, stock, picture and first plan that go with it.
type Product struct {
	SKU Edit
	// Prices go by the ids of their lists. A nil one is taken away, and a list that is left out keeps its own.
	Prices map[string]*int64
	// Stock is nil to leave it alone.
	Stock *Recount
	// Frequency, if set, makes a plan in each market where the product has a price.
	Frequency string
	// Picture, if set, is an uploaded file. It is served under Origin.
	Picture *io.SectionReader
	Origin  string
}

// Recount is a new count of stock, and the one that its maker saw. Nil is not tracked.
type Recount struct{ Seen, Counted *int64 }

// SaveProduct saves all of a product in one commit, or none of it.
func (s *Service) SaveProduct(ctx context.Context, who access.Caller, p Product) (schema.Record, error) {
	if err := who.MustOwn("change a product"); err != nil {
		return nil, err
	}
	edit := p.SKU.inner()
	parts := catalogue.ProductParts{Prices: p.Prices, Stock: (*catalogue.Recount)(p.Stock), Frequency: p.Frequency, Origin: p.Origin}
	if p.Picture != nil {
		fitted, err := fit(ctx, p.Picture)
		if err != nil {
			return nil, append(problem.Of(err), edit.Problems...)
		}
		parts.Picture = &fitted
	}
	return s.commitOnce(ctx, who, p.SKU.Key, func(c *change.Change) (schema.Record, error) { return catalogue.SaveProduct(c, edit, parts) })
}

// fit waits for the memory to decode a picture in. Its error is always a refusal.
func fit(ctx context.Context, upload *io.SectionReader) (picture.Picture, error) {
	file, err := picture.Open(upload)
	if err != nil {
		return picture.Picture{}, problem.Invalid("picture", "%v", err)
	}
	if memory.Of(ctx).Hold(ctx, file.Memory()) != nil {
		return picture.Picture{}, problem.New(problem.Unavailable, "the server is too busy to take a picture now; please send it again")
	}
	fitted, err := file.Fit()
	if err != nil {
		return picture.Picture{}, problem.Invalid("picture", "%v", err)
	}
	return fitted, nil
}

// Image returns an uploaded picture, to anyone who has its id.
func (s *Service) Image(ctx context.Context, id string) (picture.Picture, error) {
	found, err := s.find(ctx, store.Query{Kind: resources.Images, Where: store.Eq("id", id)})
	if err != nil {
		return picture.Picture{}, err
	}
	if len(found) == 0 {
		return picture.Picture{}, change.NotFound(resources.Images, id)
	}
	image := schema.Typed[*resources.Image](found)[0]
	content, err := base64.StdEncoding.DecodeString(image.Content)
	return picture.Picture{MediaType: image.MediaType, Content: content}, err
}
