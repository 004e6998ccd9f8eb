package web

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/auth"
)

// outcome is where a form leads and what to say there, or else why it was refused.
type outcome struct {
	To, Notice string
	// Secret is for the next page to show, once.
	Secret   string
	Problems problem.List
}

// show builds a page with the forms that every page has.
func (v *visit) show(p page) view {
	v.forms = map[string]*form{}
	if v.TestMode && v.Area == dashboard {
		v.Clock = v.clockForm()
	}
	return p(v)
}

func (v *visit) clockForm() *form {
	f := v.form("clock", "Set the clock", &resources.Clock{Now: v.Shop.Now.AddDate(0, 0, 1)}).ask("now", "_jump").
		about("All that falls due on the way is done, each at its own time.").says("The clock is set.")
	f.do = func(edit service.Edit) (schema.Record, error) {
		return v.site.Service.SetClock(v.Context(), v.who, edit)
	}
	return f
}

// submit does a posted form once, however often it is sent: each page's forms
// have a nonce of their own, so that all of a post serves as its idempotency key.
func (v *visit) submit(p page) view {
	// A double click drops the first request, whose work the second then waits for.
	v.Request = v.WithContext(context.WithoutCancel(v.Context()))
	post := auth.Digest(v.Here(), v.PostForm.Encode(), v.uploadDigests())
	shared, err, _ := v.site.posts.Do(post, func() (any, error) {
		key := service.NewKey(v.who, post)
		return v.site.Service.Once(v.Context(), key, service.Request{
			Do: func() (service.Answer, error) { return answerOf(v.apply(p, key)) },
			Redo: func(string) (service.Answer, error) {
				return answerOf(outcome{Notice: v.say("That has been done.")}, nil)
			},
		})
	})
	var done outcome
	if answer, _ := shared.(service.Answer); err == nil {
		err = json.Unmarshal(answer.Body, &done)
	}
	if v.refused = append(problem.Of(err), done.Problems...); v.refused == nil {
		if v.fail(err); err == nil && done.Notice != "" {
			v.setCookie(noticeCookie, done.Notice, 60)
		}
		if done.Secret != "" {
			v.setCookie(secretCookie, done.Secret, 60)
		}
		return view{goTo: cmp.Or(done.To, v.Here())}
	}
	shown := v.show(p)
	if f := v.forms[v.PostForm.Get("do")]; f == nil || !f.Allowed || !f.Asks() {
		v.Problems = v.sentences(v.refused)
	}
	shown.status, shown.refresh = statusOf(v.refused), false
	return shown
}

func (v *visit) apply(p page, key *service.Key) (outcome, error) {
	v.submitting = true
	v.show(p)
	v.submitting = false
	f := v.forms[v.PostForm.Get("do")]
	if f == nil || !f.Allowed || v.err != nil {
		return outcome{}, cmp.Or[error](v.err, v.refusal("Things have changed since that page was shown, so nothing was done; here is how they stand."))
	}
	edit := f.read(v.PostForm)
	edit.Key = key
	record, err := f.do(edit)
	done := outcome{Notice: f.notice}
	if err == nil && f.then != nil {
		done = f.then(record)
	}
	return done, err
}

// answerOf keeps a refusal as the answer, unless trying again could help.
func answerOf(done outcome, err error) (service.Answer, error) {
	if problems := problem.Of(err); problems != nil && statusOf(problems) < http.StatusInternalServerError {
		done = outcome{Problems: problems}
	} else if err != nil {
		return service.Answer{}, err
	}
	body, err := json.Marshal(done)
	return service.Answer{Status: http.StatusOK, Body: body}, err
}
