package transfer

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

// An answer has no more of a preview, and no more differences, than these.
const maxPreviewBytes, maxDifferences = 2 << 20, 5000

// ImportInputs does the import that a POST to /api/imports asks for. It returns the record of it, which is not stored yet.
func ImportInputs(ctx context.Context, shop payments.Caller, who access.Caller, edit change.Edit) (*resources.Import, error) {
	record := schema.New[*resources.Import]()
	if problems := edit.Assign(record); len(problems) > 0 {
		return nil, problems
	}
	request, err := requestOf(record)
	if err != nil {
		return nil, err
	}
	var shown, more int
	request.Preview = func(line string) {
		shown += len(line)
		if shown > maxPreviewBytes {
			more++
			return
		}
		record.Preview = append(record.Preview, line)
	}
	report, err := Import(ctx, shop, who, request)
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
	record.Layout, record.Pending, record.Summary = report.Layout, int64(report.Pending), report.Summary
	if s := record.Summary; s != nil {
		s.Differences = s.Differences[:min(len(s.Differences), maxDifferences)]
	}
	return record, nil
}

func requestOf(record *resources.Import) (ImportRequest, error) {
	request := ImportRequest{ImportOptions: record.ImportOptions}
	if customers := textOrJSON(record.Customers); len(customers) > 0 {
		request.Customers = io.NewSectionReader(bytes.NewReader(customers), 0, int64(len(customers)))
	}
	if len(record.Inputs) == 0 {
		return request, nil
	}
	content, err := contentOf(record)
	request.Content, request.Size = bytes.NewReader(content), int64(len(content))
	return request, err
}

// textOrJSON returns the text of a JSON string, and any other JSON as it is.
func textOrJSON(value json.RawMessage) []byte {
	var text string
	if json.Unmarshal(value, &text) == nil {
		return []byte(text)
	}
	return value
}

// contentOf returns the file in an import's inputs, which are JSON rows, the file as a text, or a workbook in base64.
func contentOf(record *resources.Import) ([]byte, error) {
	content := textOrJSON(record.Inputs)
	if record.Format != "xlsx" {
		return content, nil
	}
	workbook, err := base64.StdEncoding.AppendDecode(nil, content)
	if err != nil {
		return nil, problem.Invalid("inputs", "must be the workbook in base64")
	}
	return workbook, nil
}
