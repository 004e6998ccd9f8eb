package web

import (
	"crypto/subtle"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/auth"
)

const (
	maxPost      = 1 << 20
	noticeCookie = "rondo_notice"
)

// setCookie keeps a cookie until the browser closes if seconds is 0, and removes it if that is negative.
func (v *visit) setCookie(name, value string, seconds int) {
	http.SetCookie(v.writer, &http.Cookie{
		Name: name, Value: url.QueryEscape(value), Path: v.Area.Root, MaxAge: seconds,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: v.TLS != nil || strings.HasPrefix(v.site.PublicURL, "https:"),
	})
}

func (v *visit) cookie(name string) string {
	cookie, err := v.Cookie(name)
	if err != nil {
		return ""
	}
	value, _ := url.QueryUnescape(cookie.Value) // A broken one reads as none.
	return value
}

func (v *visit) takeNotice() {
	if notice := v.cookie(noticeCookie); notice != "" {
		v.Notice = notice
		v.setCookie(noticeCookie, "", -1)
	}
}

func (v *visit) recognise() {
	cookie := v.cookie(v.Area.cookie)
	if cookie == "" {
		return
	}
	switch who, err := v.site.Service.Auth.Recognise(v.Context(), cookie); {
	case errors.Is(err, auth.ErrSignedOut):
	case err != nil:
		v.fail(err)
	case v.Area.roles.Has(who.Role):
		v.who, v.Token = who, auth.Digest("form", cookie)
	}
}

// TakesFiles reports whether the page at a path takes a post with files, which may be large.
func TakesFiles(path string) bool {
	return path == ImportPath || strings.HasPrefix(path, productsPath+"/") || strings.HasPrefix(path, subscriptionsPath)
}

// readPost refuses a request from another site, by what the browser says of it.
func (v *visit) readPost() error {
	if v.site.origins.Check(v.Request) != nil {
		return problem.New(problem.Unauthorized, "that form came from another site, so nothing was done")
	}
	most, inParts := int64(maxPost), strings.HasPrefix(v.Header.Get("Content-Type"), "multipart/")
	onSubscription := strings.HasPrefix(v.URL.Path, subscriptionsPath) && v.who.May(schema.Create, resources.Files) == nil
	uploads := inParts && (onSubscription || v.who.OwnsMarkets() && TakesFiles(v.URL.Path))
	tooLargeAFile := errUploadTooLarge
	switch {
	case uploads && v.URL.Path == ImportPath:
		most = maxUploads
	case uploads && onSubscription:
		most, tooLargeAFile = maxFilePost, errFileTooLarge
	case uploads:
		most, tooLargeAFile = maxPicturePost, errPictureTooLarge
	}
	v.Body = http.MaxBytesReader(v.writer, v.Body, most)
	var err error
	switch {
	case uploads:
		err = v.readUploads()
	case inParts:
		err = v.ParseMultipartForm(most)
	default:
		err = v.ParseForm()
	}
	if err == nil && inParts {
		// The parser stops at the last part, and a body gets its turn only at its end.
		_, err = io.Copy(io.Discard, v.Body)
	}
	if problem.Of(err) != nil {
		return err
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge && most > maxPost {
		return tooLargeAFile
	} else if tooLarge {
		return problem.New(problem.TooLarge, "the form is larger than the limit of 1 MiB")
	} else if err != nil {
		return problem.New(problem.BadRequest, "the form did not arrive whole; please send it again")
	}
	return nil
}

// checkToken is the second guard against another site: a form must carry what only a page of this sign-in has.
func (v *visit) checkToken() error {
	if subtle.ConstantTimeCompare([]byte(v.PostForm.Get("token")), []byte(v.Token)) != 1 {
		return problem.New(problem.Unauthorized, "that form is not from this sign-in, so nothing was done; load the page again")
	}
	return nil
}

// signedIn keeps a page for those who may be in its area, and takes its forms.
func signedIn(p page) page {
	return func(v *visit) view {
		switch {
		case !v.SignedIn() && v.Method == http.MethodPost:
			v.setCookie(noticeCookie, v.say("Your sign-in had ended, so nothing was changed."), 60)
			fallthrough
		case !v.SignedIn():
			return view{goTo: v.signInPath()}
		case v.Method != http.MethodPost:
		case v.checkToken() != nil:
			v.fail(v.checkToken())
			return view{}
		case v.ReadOnly():
			v.fail(problem.New(problem.Unauthorized, "you can look at this page, and can change nothing on it"))
			return view{}
		case v.PostForm.Has("do"):
			return v.submit(p)
		}
		return v.show(p)
	}
}

// forOwners shows a page to support staff as it is shown to those who can only look.
func forOwners(p page) page {
	return func(v *visit) view {
		v.who = v.who.Looking()
		return p(v)
	}
}

func (v *visit) signInPath() string {
	if v.Area != dashboard || v.URL.Path == dashboard.Root {
		return v.Area.Root + "/sign-in"
	}
	return dashboard.Root + "/sign-in?next=" + url.QueryEscape(v.Here())
}
