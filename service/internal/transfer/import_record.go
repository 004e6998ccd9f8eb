package transfer

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"strconv"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
)

const maxPreviewBytes = 2 << 20

// ImportInputs does the import that a POST to /api/imports asks for. It returns the record of it, which is not stored yet.
func ImportInputs(ctx context.Context, shop *change.Shop, who access.Caller, edit change.Edit) (*resources.Import, error) {
	record := schema.New[*resources.Import]()
	if problems := edit.Assign(record); len(problems) > 0 {
		return nil, problems
	}
	content, err := contentOf(record)
	if err != nil {
		return nil, err
	}
	var shown, more int
	preview := func(line string) {
		shown += len(line)
		if shown > maxPreviewBytes {
			more++
			return
		}
		record.Preview = append(record.Preview, line)
	}
	report, err := Import(ctx, shop, who, ImportRequest{
		ImportOptions: record.ImportOptions, Content: bytes.NewReader(content), Size: int64(len(content)),
		Preview: preview,
	})
	if err != nil {
		return nil, err
	}
	if more > 0 {
		record.Preview = append(record.Preview, fmt.Sprintf("… and %d more lines, past the limit of %d MiB", more, maxPreviewBytes>>20))
	}
	var problems problem.List
	record.ErrorsLog = map[string][]string{}
	for _, fault := range report.Faults {
		row := strconv.Itoa(fault.Row)
		record.ErrorsLog[row] = append(record.ErrorsLog[row], fault.Error())
		problems = append(problems, problem.New(problem.Validation, "%v", fault).Under("/data/attributes/inputs"))
	}
	if report.Stopped(record.ImportOptions) {
		return nil, problems
	}
	record.Rows, record.Made, record.Existing = int64(report.Rows), int64(report.Made), int64(report.Existing)
	record.Faults, record.Warnings = int64(report.FaultCount), report.Notes
	return record, nil
}

// contentOf returns the file in an import's inputs, which are JSON rows, the file as a text, or a workbook in base64.
func contentOf(record *resources.Import) ([]byte, error) {
	var text string
	isText := json.Unmarshal(record.Inputs, &text) == nil
	switch {
	case record.Format == "xlsx":
		workbook, err := base64.StdEncoding.DecodeString(text)
		if err != nil {
			return nil, problem.Invalid("inputs", "must be the workbook in base64")
		}
		return workbook, nil
	case isText:
		return []byte(text), nil
	}
	return []byte(record.Inputs), nil
}
