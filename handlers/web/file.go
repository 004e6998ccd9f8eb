package web

import (
	"encoding/base64"
	"io"
	"mime"
	"strconv"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

const (
	subscriptionsPath = "/admin/subscriptions/"
	maxFilePost       = maxPost + resources.MaxFileBytes
)

var errFileTooLarge = problem.New(problem.TooLarge, "the file is larger than the limit of %d MiB", resources.MaxFileBytes>>20)

// DownloadHeaders have a browser save a file, and never show or run it.
func DownloadHeaders(file *resources.File) map[string]string {
	return map[string]string{
		"Content-Type": "application/octet-stream", "Content-Length": strconv.FormatInt(file.Bytes, 10),
		"Content-Disposition":    mime.FormatMediaType("attachment", map[string]string{"filename": file.SavedAs()}),
		"X-Content-Type-Options": "nosniff", "Content-Security-Policy": "default-src 'none'; sandbox", "Cache-Control": "no-store",
	}
}

// downloadPage is the download, in the dashboard and in the portal.
func downloadPage(v *visit) view {
	file, write, err := v.site.Service.Download(v.Context(), v.who, v.id())
	v.fail(err)
	return view{file: file, download: write}
}

func (v *visit) filesOf(s *resources.Subscription) []*resources.File {
	return all[*resources.File](v, store.Eq("order_subscription_id", s.ID))
}

// fileLinks are those of a subscription that its customer is shown.
func (v *visit) fileLinks(s *resources.Subscription) (links []fact) {
	for _, file := range v.filesOf(s) {
		links = append(links, fact{Text: file.Name, Href: portal.Root + "/files/" + file.ID})
	}
	return links
}

func (v *visit) filesTable(s *resources.Subscription) *table {
	t := newTable("No files. Keep a contract or a prescription here, and show it to the customer if you like.", "File", "Seen by", "#Change")
	for _, file := range v.filesOf(s) {
		seenBy := "Staff only"
		if file.ShownToCustomer {
			seenBy = "The customer too"
		}
		edit := askWhoSees(v.editor("file", file.Name, file).asks("name", "Name", ""))
		name := cell{Text: file.Name, Href: dashboard.Root + "/files/" + file.ID, Note: dotted(count((file.Bytes+1023)>>10)+" KiB", v.day(file.CreatedAt))}
		t.add(name, cell{Text: seenBy}, cell{Forms: []*form{edit, v.namedRemover(file.Name, "The file cannot be brought back.", file)}})
	}
	return v.withoutControls(t)
}

func askWhoSees(f *form) *form {
	return f.asks("shown_to_customer", "Show it to the customer", "They can download it in the portal.")
}

func (v *visit) addFile(s *resources.Subscription) *form {
	f := v.form("upload", "Add a file", schema.New[*resources.File]()).set("order_subscription_id", s.ID).dialog("Add a file", "Add the file").says("The file is added.").stopOnProblems().
		own(&input{Name: "file", Label: "File", Type: "file", Required: true, Hint: "Up to 10 MiB."})
	return askWhoSees(f).step(func(d *draft) {
		sent := v.uploads["file"]
		content, err := io.ReadAll(sent.reader())
		switch {
		case err != nil || len(content) == 0:
			d.refuse("file", "choose one that is not empty")
		case len(content) > resources.MaxFileBytes:
			d.refuse("file", "is larger than the limit of %d MiB", resources.MaxFileBytes>>20)
		}
		d.put("name", sent.whole)
		d.put("content", base64.StdEncoding.EncodeToString(content))
	})
}
