package resources

import (
	"cmp"
	"slices"

	"rondo/resources/problem"
	"rondo/resources/prose"
	"rondo/resources/schema"
)

// EmailDraft is a merchant's words for one email in one language. A subject or a text that is empty stays the usual one.
type EmailDraft struct {
	Name         string `attr:"name" write:"admin,once" rule:"required" json:"name"`
	LanguageCode string `attr:"language_code" write:"admin,once" default:"en" rule:"max=35" json:"language_code"`
	Subject      string `attr:"subject" write:"admin" rule:"max=500" json:"subject,omitempty"`
	Text         string `attr:"text" write:"admin" rule:"max=5000" json:"text,omitempty"`
}

// Validate implements schema.Validator.
func (d *EmailDraft) Validate() error {
	var problems problem.List
	if d.Name != "" {
		problems.Add(checkWords("name", []string{d.Name}, Letters))
	}
	if slices.Contains(Letters, d.Name) && InEnglish(d.Name) && d.LanguageCode != "en" {
		problems.Add(problem.Invalid("language_code", "must be en, as %s goes to the shop's own people", d.Name))
	}
	problems.Add(checkProse("subject", d.Subject), checkProse("text", d.Text))
	return problems.Err()
}

// Over returns the words, with those of another draft for a subject or a text that is empty.
func (d EmailDraft) Over(other EmailDraft) EmailDraft {
	d.Subject, d.Text = cmp.Or(d.Subject, other.Subject), cmp.Or(d.Text, other.Text)
	return d
}

func checkProse(field, text string) *problem.Problem {
	if err := prose.Check(text); err != nil {
		return problem.Invalid(field, "%v", err)
	}
	return nil
}

// EmailText is a draft that is in use.
type EmailText struct {
	schema.Base
	EmailDraft
}

// EmailTexts declares EmailText.
var EmailTexts = schema.Declare[*EmailText](schema.Kind{
	Type:    "email_texts",
	About:   "The shop's own subject and text for one email in one language. Delete it to have the usual ones again.",
	Ops:     schema.All,
	Indexes: []schema.Index{schema.Unique("name", "language_code")},
})

// Kind implements schema.Record.
func (*EmailText) Kind() *schema.Kind { return EmailTexts }

// EmailPreview is a draft, written out for a made-up customer. It is never stored.
type EmailPreview struct {
	schema.Base
	EmailDraft
	WrittenSubject string `attr:"written_subject"`
	WrittenText    string `attr:"written_text"`
	WrittenHTML    string `attr:"written_html"`
	MarketID       string `rel:"market>markets" write:"admin"`

	SendTo string `input:"_send_to" write:"admin" rule:"email"`
}

// EmailPreviews declares EmailPreview.
var EmailPreviews = schema.Declare[*EmailPreview](schema.Kind{
	Type:  "email_previews",
	About: "Writes an email for a made-up customer, with a subject and a text that need not be saved. _send_to also sends it as a test. Nothing is kept.",
	Ops:   schema.Create,
})

// Kind implements schema.Record.
func (*EmailPreview) Kind() *schema.Kind { return EmailPreviews }
