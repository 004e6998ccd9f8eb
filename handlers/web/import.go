package web

import (
	"cmp"
	"net/http"
	"net/url"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/auth"
	"rondo/service/intake/layout"
	"rondo/store"
)

// A request waits so long for an import before it shows the progress. It waits longer for files that the form carries, as only this server knows of that.
const waitForLarge, waitForCarried = time.Second, 20 * time.Second

// These inputs decide what an import does: its options, and the pairs of its two maps.
var (
	importOptions = []string{"from", "market_code", "date_order", "time_zone", "overdue", "check_cards", "skip_errors"}
	importChoices = append([]string{"column", "means", "gateway", "paid_by"}, importOptions...)
)

type importView struct {
	Form *form
	importFiles
	// Kept is the job that has the files, if the form does not carry them.
	Kept string
	// Previewed stands for the files and the options that the preview is of.
	Previewed string
	Preview   *importPreview
	Columns   *importColumns
	// Running leads to an import that is under way, and Ended to one whose result has not been seen.
	Running, Ended string
	// Waiting counts the pending subscriptions, and Ask emails them.
	Waiting int64
	Ask     *form
}

func newImportView(v *visit, chosen url.Values) (*importView, view) {
	f := v.form("import", "Import", schema.New[*resources.Import]())
	markets := optionsOf(pluck(all[*resources.Market](v, nil), func(m *resources.Market) string { return cmp.Or(m.Code, m.Name) }), same)
	f.choose("from", importSystems()).choose("market_code", markets).ask("date_order", "time_zone", "overdue", "check_cards", "skip_errors")
	for _, in := range f.Inputs {
		in.Value = in.posted(chosen)
	}
	page := &importView{Form: f}
	return page, view{template: "import", Title: "Import subscriptions", Section: "/import", Data: page}
}

func importSystems() []option {
	systems := []option{{"rondo", "Any other, in Rondo's columns"}}
	for _, l := range layout.All {
		if systems[len(systems)-1].Value != l.System {
			systems = append(systems, option{l.System, l.Vendor})
		}
	}
	return append(systems[1:], systems[0])
}

func importPage(v *visit) view {
	page, shown := newImportView(v, v.PostForm)
	if v.Method != http.MethodPost || v.PostForm.Has("do") && v.PostForm.Get("do") != page.Form.ID {
		page.offerToAsk(v)
		switch job := v.site.imports.unseen(v.Token); {
		case job == nil:
		case job.isDone():
			page.Ended = job.path()
		default:
			page.Running = job.path()
		}
		return shown
	}
	request, err := page.read(v)
	page.Form.do = func(service.Edit) (schema.Record, error) {
		if err == nil {
			err = page.load(v, request)
		}
		return nil, err
	}
	if v.submitting {
		return shown
	}
	request.DryRun = true
	var job *importJob
	if err == nil {
		job, err = v.startImport(page.importFiles, request)
	}
	if err != nil {
		page.keepFiles(v.PostForm.Get("kept"))
		return v.importRefused(shown, err)
	}
	if !page.await(v, job) {
		return view{goTo: job.path()}
	}
	return page.showPreview(v, shown, job)
}

// importJobPage shows how far an import is, and then its preview or its result.
func importJobPage(v *visit) view {
	job := v.site.imports.find(v.id(), v.Token)
	switch {
	case job == nil:
		v.fail(errImportGone)
		return view{}
	case !job.isDone():
		title := map[bool]string{true: "Previewing the import", false: "Importing"}[job.dryRun]
		return view{template: "import_progress", Title: title, Section: "/import", Data: job.howFar(), refresh: true}
	}
	job.seen.Store(true)
	page, shown := newImportView(v, job.chosen)
	page.importFiles, page.Previewed = job.files, digestOf(job.files, job.chosen)
	if job.dryRun {
		v.Problems = sentences(job.refused)
		return page.showPreview(v, shown, job)
	}
	done, err := job.result()
	if err != nil {
		page.keepFiles(job.ID)
		page.Columns = v.importColumns(job)
		return v.importRefused(shown, err)
	}
	v.setCookie(noticeCookie, done.Notice, 60)
	return view{goTo: done.To}
}

func (v *visit) importRefused(shown view, err error) view {
	if problems := problem.Of(err); problems == nil {
		v.fail(err)
	} else if v.refused == nil {
		v.Problems, shown.status = pluck(sentences(problems), withoutFlags), statusOf(problems)
	}
	return shown
}

// keepFiles has the form name the job that has the files, if it cannot carry them. Without one they must be chosen again.
func (page *importView) keepFiles(jobID string) {
	if page.Carried() {
		return
	}
	page.Kept = jobID
	if job := page.Form.Visit.site.imports.find(jobID, page.Form.Visit.Token); job == nil || digestOf(job.files, nil) != digestOf(page.importFiles, nil) {
		page.importFiles, page.Kept = importFiles{}, ""
	}
}

func digestOf(files importFiles, chosen url.Values) string {
	var request service.ImportRequest
	readMaps(&request, chosen)
	facts := url.Values{"file": {string(files.File.digest[:]), string(files.Customers.digest[:])}}
	for _, name := range importOptions {
		facts.Set(name, chosen.Get(name))
	}
	for prefix, pairs := range map[string]map[string]string{"column ": request.Map, "gateway ": request.PaymentMethods} {
		for theirs, ours := range pairs {
			facts.Set(prefix+theirs, ours)
		}
	}
	return auth.Digest(facts.Encode())
}

func (page *importView) read(v *visit) (request service.ImportRequest, err error) {
	page.importFiles, err = v.importFiles()
	if err != nil {
		return request, err
	}
	page.Previewed = digestOf(page.importFiles, v.PostForm)
	record, edit := schema.New[*resources.Import](), page.Form.read(v.PostForm)
	for field, value := range edit.Values {
		edit.Problems.Add(field.Check(value))
		v.fail(field.Set(record, value))
	}
	request = service.ImportRequest{ImportOptions: record.ImportOptions, LooseMap: true}
	readMaps(&request, v.PostForm)
	if page.Customers.Name != "" {
		request.Customers = page.Customers.reader()
	}
	if page.File.Name != "" {
		request.Content, request.Size = page.File.reader(), page.File.reader().Size()
	} else if request.From != layout.Stripe {
		edit.Problems.Add(problem.New(problem.Validation, "choose a file first, or choose Stripe to read your account there"))
	}
	return request, edit.Problems.Err()
}

// await reports whether a job ends in the time that a request waits. The server forgets one whose form has all that it needs.
func (page *importView) await(v *visit, job *importJob) bool {
	if !page.Carried() || page.File.Name == "" {
		return job.endsWithin(waitForLarge)
	}
	done := job.endsWithin(waitForCarried)
	if done {
		v.site.imports.drop(job.ID)
	}
	return done
}

func (page *importView) showPreview(v *visit, shown view, job *importJob) view {
	page.keepFiles(job.ID)
	page.Columns = v.importColumns(job)
	if job.err != nil {
		return v.importRefused(shown, job.err)
	}
	page.Preview = previewOf(job)
	return shown
}

func (page *importView) load(v *visit, request service.ImportRequest) error {
	if v.PostForm.Get("previewed") != page.Previewed {
		return problem.New(problem.Validation, "the file or the options have changed, so nothing was imported; check the new preview first")
	}
	job, err := v.startImport(page.importFiles, request)
	if err != nil {
		return err
	}
	done := outcome{To: job.path()}
	if page.await(v, job) {
		done, err = job.result()
	}
	page.Form.says(done.Notice).leadsTo(done.To)
	return err
}

// result says where an import that is done leads.
func (job *importJob) result() (outcome, error) {
	made := counted(int64(job.report.Made), "subscription")
	switch {
	case job.err != nil:
		return outcome{}, job.err
	case job.stopped:
		return outcome{}, problem.New(problem.Validation, "the shop has changed since the preview, and only %s could be made; preview it again", made)
	case job.report.Pending > 0:
		return outcome{To: ImportPath, Notice: "Imported " + made + "."}, nil
	}
	return outcome{To: "/admin/subscriptions", Notice: "Imported " + made + "."}, nil
}

func (page *importView) offerToAsk(v *visit) {
	_, totals, err := v.fetch(service.Listing{Query: store.Query{Kind: resources.Subscriptions, Where: store.Eq("status", string(resources.Pending)), Limit: 1}, Count: true})
	v.fail(err)
	page.Waiting = totals.Count
	if page.Waiting > 0 && v.Shop.Mails {
		page.Ask = v.form("ask", "Email them a link to add one", schema.New[*resources.BulkOperation]()).
			set("action", "ask_for_card").set("filters", `{"status_eq":"pending"}`).about(bulkWarnings["ask_for_card"]).says("").opens("/admin/bulk/").tone("primary")
		page.Ask.Submit = "Send the emails"
	}
}
