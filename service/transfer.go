package service

import (
	"cmp"
	"context"
	"io"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/transfer"
	"rondo/store"
)

type (
	// ImportRequest is a file of subscriptions, and what to do with it.
	ImportRequest = transfer.ImportRequest
	// ImportReport is what an import did, or in a dry run would do. Its counts are of subscriptions.
	ImportReport = transfer.ImportReport
)

// CheckingStage is the stage of an import in which it writes nothing, and asks no one.
const CheckingStage = transfer.Checking

// Import checks every row against the shop, and only then writes. It is safe to run again, or twice at once.
func (s *Service) Import(ctx context.Context, who access.Caller, request ImportRequest) (ImportReport, error) {
	if err := who.May(schema.Create, resources.Imports); err != nil {
		return ImportReport{}, err
	}
	return transfer.Import(ctx, s.processor.Caller, who, request)
}

// saveImport does an import that came through the API, and keeps its report.
func (s *Service) saveImport(ctx context.Context, who access.Caller, edit Edit) (schema.Record, error) {
	report, err := transfer.ImportInputs(ctx, s.processor.Caller, who, edit.inner())
	if err != nil {
		return nil, err
	}
	return s.commitOnce(ctx, who, edit.Key, func(c *change.Change) (schema.Record, error) {
		report.Markets = who.Markets
		c.Insert(report)
		return report, nil
	})
}

// Export writes the records of a query that the caller may list. Subscriptions
// go as an import reads them, and every other type as its attributes and the ids that it holds.
func (s *Service) Export(ctx context.Context, who access.Caller, q store.Query, format string, out io.Writer) error {
	if err := cmp.Or(who.May(schema.Read, resources.Exports), who.May(schema.List, q.Kind)); err != nil {
		return err
	}
	q.Where = store.And{q.Where, who.Lists(q.Kind)}
	return transfer.Export(ctx, s.shop, who, q, format, out)
}
