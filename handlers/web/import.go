package web

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"io"
	"net/http"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/auth"
)

const (
	// ImportPath is the one page that takes a large post.
	ImportPath = "/admin/import"
	// MaxImportPost has room for a new file, and the one before it.
	MaxImportPost = maxPost + 2*maxUpload
	maxUpload     = 4 << 20
	// maxPreview is how many lines of a preview are shown.
	maxPreview = 400
)

var errUploadTooLarge = problem.New(problem.TooLarge, "the file is larger than this page's limit of 4 MiB; split it, or use the command rondo import")

// importView carries the file from the preview to the import in the form itself, so that no server has to keep it.
type importView struct {
	Form              *form
	Filename, Content string
	// Previewed stands for the file and the options that the report is of.
	Previewed string
	Report    *service.ImportReport
	Lines     []string
	More      int
	Ready     bool
}

func importPage(v *visit) view {
	f := v.form("import", "Import", schema.New[*resources.Import]())
	markets := optionsOf(pluck(all[*resources.Market](v, nil), func(m *resources.Market) string { return cmp.Or(m.Code, m.Name) }), same)
	f.choose("market_code", markets).ask("date_order", "time_zone", "overdue").add(&input{Name: "map", Label: labelOf("map"), Hint: hints["map"], Type: "textarea"}).ask("skip_errors")
	page := &importView{Form: f}
	shown := view{template: "import", Title: "Import subscriptions", Section: "/import", Data: page}
	if v.Method != http.MethodPost || v.PostForm.Has("do") && v.PostForm.Get("do") != f.ID {
		return shown
	}
	request, err := page.read(v)
	f.do = func(service.Edit) (schema.Record, error) {
		if err == nil {
			err = page.load(v, request)
		}
		return nil, err
	}
	if v.submitting {
		return shown
	}
	if err == nil {
		err = page.preview(v, request)
	}
	if problems := problem.Of(err); problems == nil {
		v.fail(err)
	} else if v.refused == nil {
		v.Problems, shown.status = sentences(problems), statusOf(problems)
	}
	return shown
}

func (page *importView) read(v *visit) (request service.ImportRequest, err error) {
	page.Filename, page.Content = v.PostForm.Get("filename"), v.PostForm.Get("content")
	content, _ := base64.StdEncoding.DecodeString(page.Content) // A broken one reads as a bad file.
	if file, header, none := v.FormFile("file"); none == nil {
		defer func() { _ = file.Close() }()
		if header.Size > maxUpload {
			return request, errUploadTooLarge
		}
		if content, err = io.ReadAll(file); err != nil {
			return request, err
		}
		page.Filename, page.Content = header.Filename, base64.StdEncoding.EncodeToString(content)
	}
	record, edit, chosen := schema.New[*resources.Import](), page.Form.read(v.PostForm), []string{page.Content}
	for _, in := range page.Form.Inputs {
		in.Value = in.posted(v.PostForm)
		chosen = append(chosen, in.Value)
	}
	for field, value := range edit.Values {
		edit.Problems.Add(field.Check(value))
		v.fail(field.Set(record, value))
	}
	record.Map = map[string]string{}
	for _, rename := range linesOf(v.PostForm.Get("map")) {
		if at := strings.LastIndex(rename, "="); at > 0 {
			record.Map[rename[:at]] = strings.TrimSpace(rename[at+1:])
		} else {
			edit.Problems.Add(problem.Invalid("map", "takes Their Column=ours, not %q", problem.Clip(rename)))
		}
	}
	if page.Previewed = auth.Digest(chosen...); page.Filename == "" {
		edit.Problems.Add(problem.New(problem.Validation, "choose a file first"))
	}
	return service.ImportRequest{ImportOptions: record.ImportOptions, Content: bytes.NewReader(content), Size: int64(len(content))}, edit.Problems.Err()
}

func (page *importView) preview(v *visit, request service.ImportRequest) error {
	request.DryRun, request.Preview = true, func(line string) {
		if len(page.Lines) < maxPreview {
			page.Lines = append(page.Lines, line)
		} else {
			page.More++
		}
	}
	report, err := v.site.Service.Import(v.Context(), v.who, request)
	if err == nil {
		page.Report, page.Ready = &report, report.Made > 0 && !report.Stopped(request.ImportOptions)
	}
	return err
}

func (page *importView) load(v *visit, request service.ImportRequest) error {
	if v.PostForm.Get("previewed") != page.Previewed {
		return problem.New(problem.Validation, "the file or the options have changed, so nothing was imported; check the new preview first")
	}
	report, err := v.site.Service.Import(v.Context(), v.who, request)
	if err == nil && report.Stopped(request.ImportOptions) {
		return problem.New(problem.Validation, "the shop has changed since the preview, and only %s could be made; check the new preview", counted(int64(report.Made), "subscription"))
	}
	page.Form.says("Imported " + counted(int64(report.Made), "subscription") + ".").leadsTo("/admin/subscriptions")
	return err
}
