package web

import (
	"cmp"
	"net/http"
	"strings"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
	"rondo/resources/prose"
	"rondo/resources/schema"
	"rondo/service"
)

type emailTextView struct {
	When      string
	State     badge
	Sending   panel
	Languages []languageTab
	Markets   []languageTab
	Form      *form
	// Reset is nil while the email has its usual words.
	Reset *form
	// HasFile is true if those come from a template file.
	HasFile bool
	// Preview is the address of the sample, and TestAddress where a test of it would go.
	Preview, TestAddress string
	Facts                []prose.Fact
}

type languageTab struct {
	Name, Href string
	Current    bool
}

func emailTextPage(v *visit) view {
	kind, editable := emailKindOf(v.id())
	if !editable {
		return v.missing("email")
	}
	l := v.languageOfEmail(kind.name)
	usual, hasFile, err := v.site.Service.UsualEmail(kind.name, l)
	v.fail(err)
	own := v.emailWordsOver(usual)
	page := emailTextView{
		When: kind.when, State: v.switchOf(kind.name), Sending: v.sendingPanel(kind.name), Form: v.emailTextForm(own), HasFile: hasFile, Facts: prose.Facts,
		Preview: emailChoicePath + kind.name + "/preview?language=" + l.Code(), TestAddress: v.ownAddress(), Markets: v.marketTabs(own.marketID),
	}
	if own.marketID != "" {
		page.Preview += "&market=" + own.marketID
	}
	if own.record.Head().ID != "" {
		page.Reset = v.remover("Use the usual words", "Your subject and text in "+l.Name()+" are deleted.", own.record).says("The email has its usual words again.")
	}
	for _, each := range v.Shop.Languages.All() {
		if !resources.InEnglish(kind.name) {
			page.Languages = append(page.Languages, languageTab{each.Name(), v.with("language", each.Code()), each == l})
		}
	}
	v.showsEmail = true
	return view{template: "email_text", Title: kind.label, Section: "/settings", Data: page}
}

func (v *visit) languageOfEmail(name string) *locale.Locale {
	if resources.InEnglish(name) {
		return locale.English
	}
	return v.Shop.Languages.Choose(v.param("language"), v.Shop.LanguageCode)
}

// unlessUsual returns "" for words that were left as they were offered, so that those are not kept as the merchant's own.
func unlessUsual(typed, usual string) string {
	if typed = strings.TrimSpace(strings.ReplaceAll(typed, "\r", "")); typed == usual {
		return ""
	}
	return typed
}

func (v *visit) emailTextForm(own emailWords) *form {
	usual := own.usual
	f := v.form("words", "Save", own.shown()).asks("subject", "Subject", "").
		asks("text", "Text", "An empty line starts a paragraph. The items, the buttons and your contact details follow by themselves.")
	f.do = func(edit service.Edit) (schema.Record, error) {
		d := draft{Edit: edit}
		subject, text := unlessUsual(f.typed("subject"), usual.Subject), unlessUsual(f.typed("text"), usual.Text)
		switch {
		case subject+text != "" || len(edit.Problems) > 0:
		case edit.Creates():
			return nil, nil
		default:
			return nil, v.site.Service.Delete(v.Context(), v.who, edit.Kind, edit.ID)
		}
		d.put("name", own.Name)
		d.put("language_code", own.LanguageCode)
		if own.marketID != "" {
			d.put("market_id", own.marketID)
		}
		d.put("subject", subject)
		d.put("text", text)
		return v.save(d.Edit)
	}
	return f
}

// emailPreviewPage is the frame beside the editor. It shows the saved words, or else those that are posted, which it may also send as a test.
func emailPreviewPage(v *visit) view {
	if _, editable := emailKindOf(v.id()); !editable {
		return v.missing("email")
	}
	usual, _, err := v.site.Service.UsualEmail(v.id(), v.languageOfEmail(v.id()))
	v.fail(err)
	own := v.emailWordsOver(usual)
	usual = own.usual
	if v.Method != http.MethodPost {
		written, err := v.site.Service.SampleEmail(v.Context(), v.who, own.EmailDraft, own.marketID)
		v.fail(err)
		return view{email: written.HTML}
	}
	values := map[string]any{
		"name": usual.Name, "language_code": usual.LanguageCode, "market_id": own.marketID,
		"subject": unlessUsual(v.postedText("subject"), usual.Subject), "text": unlessUsual(v.postedText("text"), usual.Text),
	}
	var note string
	if v.PostForm.Has("send") {
		values["_send_to"] = v.postedText("test_address")
		note = "A test is on its way to " + v.postedText("test_address") + ". The list under Emails shows what the mail server says to it."
	}
	if values["_send_to"] == "" {
		return refusedEmail("Give an address to send the test to.")
	}
	saved, err := v.save(editWith(&resources.EmailPreview{}, values))
	if problems := problem.Of(err); problems != nil {
		return refusedEmail(strings.Join(v.sentences(problems), " "))
	}
	v.fail(err)
	preview, _ := saved.(*resources.EmailPreview)
	return view{email: withNote(cmp.Or(preview, &resources.EmailPreview{}).WrittenHTML, note)}
}
