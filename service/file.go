package service

import (
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/store"
)

// Download returns a file that the caller can reach, and what writes its bytes. That holds one part at a time.
func (s *Service) Download(ctx context.Context, who access.Caller, id string) (*resources.File, func(io.Writer) error, error) {
	record, err := s.Get(ctx, who, resources.Files, id)
	file, found := record.(*resources.File)
	if !found {
		return nil, nil, err
	}
	return file, func(out io.Writer) error { return s.writeFile(ctx, file, out) }, nil
}

func (s *Service) writeFile(ctx context.Context, file *resources.File, out io.Writer) error {
	for position := int64(1); (position-1)*resources.FilePartBytes < file.Bytes; position++ {
		found, err := s.db.Store.Find(ctx, store.Query{Kind: resources.FileParts, Where: store.And{store.Eq("subscription_file_id", file.ID), store.Eq("position", position)}})
		if err != nil {
			return err
		}
		if len(found) == 0 {
			return fmt.Errorf("file %s was deleted while it was being sent", file.ID)
		}
		part := schema.Typed[*resources.FilePart](found)[0]
		if _, err := io.Copy(out, base64.NewDecoder(base64.StdEncoding, strings.NewReader(part.Content))); err != nil {
			return err
		}
	}
	return nil
}
