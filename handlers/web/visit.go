package web

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/access"
	"rondo/service/memory"
)

// visit is one request for a page. As in a unit, a read that fails finds
// nothing and is remembered, and the visitor then gets that failure's page.
type visit struct {
	*http.Request
	site   *site
	writer http.ResponseWriter
	who    access.Caller
	err    error
	params url.Values
	forms  map[string]*form
	// uploads are the files of a post, by their inputs.
	uploads map[string]upload
	// refused is why the form that was posted came to nothing.
	refused problem.List
	// submitting is true while the page is built only to find that form.
	submitting bool
	// leadsAway is true on a page whose form ends on another site.
	leadsAway bool
	// showsEmail is true on a page with an email in a frame.
	showsEmail bool
	// pictures are the origins of those that the page shows, and zone is the shop's.
	pictures []string
	zone     *time.Location
	// saved are a customer's addresses, once a page has asked for them.
	saved []*resources.Address

	// The rest is for the frame around every page.
	Area     area
	Lang     *locale.Locale
	Shop     service.Shop
	Logo     string
	TestMode bool
	// Framed is true on a page that other sites may show within theirs.
	Framed       bool
	Token, Nonce string
	Notice       string
	Problems     []string
	Clock        *form
}

// view is a template with its data, or else a redirect or a download.
type view struct {
	template, Title, Section string
	Data                     any
	status                   int
	// refresh reloads the page, until some work is done.
	refresh bool
	// onward is another site that the page opens at once. A redirect after a form could not, as forms stay on this one.
	onward string

	// email is the HTML of one, which is the whole page.
	email string

	goTo     string
	filename string
	download func(io.Writer) error
	// file is set if the download is one that was uploaded. That is sent a part at a time, and so needs no turn.
	file *resources.File
}

func (v *visit) fail(err error) { v.err = cmp.Or(v.err, err) }

func (v *visit) missing(what string) view {
	v.fail(problem.New(problem.NotFound, "there is no such %s", what))
	return view{}
}

// SignedIn reports whether the visitor is known.
func (v *visit) SignedIn() bool { return v.who.Role != 0 }

// ReadOnly reports whether the visitor can change nothing.
func (v *visit) ReadOnly() bool { return v.who.Role == schema.Reader }

// Owns reports whether the visitor may do anything.
func (v *visit) Owns() bool { return v.who.Owns() }

// Here is the address of the page.
func (v *visit) Here() string { return v.URL.RequestURI() }

// origin is where the site is served: at its public URL, or else at the request's host.
func (v *visit) origin() string {
	if v.TLS != nil {
		return cmp.Or(v.site.PublicURL, "https://"+v.Host)
	}
	return cmp.Or(v.site.PublicURL, "http://"+v.Host)
}

func (s *site) serve(a area, p page) http.Handler {
	return s.Observe(func(w http.ResponseWriter, r *http.Request) Served {
		v := &visit{Request: r, site: s, writer: w, params: r.URL.Query(), Area: a, TestMode: s.Service.Site.TestMode, Nonce: rand.Text()}
		return v.answer(v.build(p))
	})
}

func (v *visit) build(p page) view {
	defer func() {
		if cause := recover(); cause != nil {
			v.fail(fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
		}
	}()
	if v.Shop, v.err = v.site.Service.Shop(v.Context()); v.err != nil {
		v.Shop.Settings = schema.New[*resources.Settings]()
	}
	v.zone = v.Shop.Location()
	if v.recognise(); !schema.Staff.Has(v.who.Role) {
		shopper := cmp.Or(v.who.CustomerID, v.site.AddressOf(v.Request))
		memory.Of(v.Context()).ForShopper(shopper)
		v.fail(v.site.Limit(shopper))
	} else {
		memory.Of(v.Context()).ForStaff()
	}
	v.speak(v.ownLanguage())
	switch {
	case v.Method == http.MethodPost:
		v.fail(v.readPost())
	case v.Method != http.MethodGet && v.Method != http.MethodHead:
		v.fail(problem.New(problem.MethodNotAllowed, "a page takes GET and POST; the API is under /api"))
	}
	if v.err != nil {
		return view{}
	}
	return p(v)
}

// statuses is 422 for any refusal that is not here.
var statuses = map[problem.Code]int{
	problem.NotFound: http.StatusNotFound, problem.Unauthorized: http.StatusForbidden, problem.TooLarge: http.StatusRequestEntityTooLarge,
	problem.TooManyRequests: http.StatusTooManyRequests, problem.Unavailable: http.StatusServiceUnavailable, problem.MethodNotAllowed: http.StatusMethodNotAllowed,
}

func statusOf(problems problem.List) int {
	return cmp.Or(statuses[problems[0].Code], http.StatusUnprocessableEntity)
}

// failure returns the page of an error, and the error if it is a fault that only the log may show.
func (v *visit) failure(err error) (view, error) {
	problems := problem.Of(err)
	if problems == nil {
		problems = problem.List{problem.New(problem.Unavailable, "something went wrong on our side; please try again in a moment")}
	} else {
		err = nil
	}
	if wait := problems[0].RetryAfter; wait > 0 {
		v.writer.Header().Set("Retry-After", strconv.Itoa(int(wait/time.Second)+1))
	}
	v.Clock, v.Problems = nil, nil
	return view{template: "failure", Title: v.say("That did not work"), status: statusOf(problems), Data: v.sentences(problems)}, err
}

func (v *visit) answer(shown view) Served {
	var fault error
	if v.err == nil && shown.download != nil && shown.file == nil {
		v.fail(memory.Of(v.Context()).Stream(v.Context()))
	}
	if v.err != nil {
		shown, fault = v.failure(v.err)
	}
	v.secure()
	header := v.writer.Header()
	switch {
	case shown.goTo != "":
		http.Redirect(v.writer, v.Request, shown.goTo, http.StatusSeeOther)
		return Served{Status: http.StatusSeeOther}
	case shown.email != "":
		return v.answerWithEmail(shown)
	case shown.download != nil:
		header.Set("Content-Type", map[string]string{".csv": "text/csv; charset=utf-8", ".jsonl": "application/x-ndjson"}[path.Ext(shown.filename)])
		header.Set("Content-Disposition", `attachment; filename="`+shown.filename+`"`)
		if shown.file != nil {
			for name, value := range DownloadHeaders(shown.file) {
				header.Set(name, value)
			}
		}
		fault = shown.download(v.writer)
		return Served{Status: http.StatusOK, Fault: fault, Cut: fault != nil}
	case shown.refresh:
		header.Set("Refresh", "2")
	case shown.onward != "":
		header.Set("Refresh", "0; url="+shown.onward)
	}
	v.takeNotice()
	body := &pageBuffer{visit: v}
	err := render(body, v, shown)
	if err == nil {
		err = memory.Of(v.Context()).Send(len(body.text))
	}
	if problem.Of(err) != nil && shown.template != "failure" {
		v.err = err
		return v.answer(view{})
	}
	if err != nil {
		http.Error(v.writer, "The page could not be shown.", http.StatusInternalServerError)
		return Served{Status: http.StatusInternalServerError, Fault: errors.Join(fault, err)}
	}
	status := cmp.Or(shown.status, http.StatusOK)
	header.Set("Content-Type", "text/html; charset=utf-8")
	v.declareLanguage(header)
	v.writer.WriteHeader(status)
	_, _ = v.writer.Write(body.text) // A browser that has left cannot be told.
	return Served{Status: status, Fault: fault}
}

// param returns a query parameter as text that a store can take.
func (v *visit) param(name string) string {
	return strings.TrimSpace(strings.ToValidUTF8(strings.ReplaceAll(v.params.Get(name), "\x00", ""), ""))
}

// with returns the page's address with some parameters set, as pairs. An empty value takes one out.
func (v *visit) with(pairs ...string) string {
	params := v.URL.Query()
	for i := 0; i < len(pairs); i += 2 {
		if params.Set(pairs[i], pairs[i+1]); pairs[i+1] == "" {
			params.Del(pairs[i])
		}
	}
	return strings.TrimSuffix(v.URL.Path+"?"+params.Encode(), "?")
}
