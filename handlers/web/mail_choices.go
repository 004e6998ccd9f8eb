package web

import (
	"cmp"
	"encoding/json"
	"maps"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// mailPanel has an input for the copies of each letter, which together make one field.
func (v *visit) mailPanel(s *resources.Settings) panel {
	f := v.editor("mail", "Email", s).choose("disabled_emails", optionsOf(resources.Letters, labelOf)).ask("merchant_emails").
		ask("email_checkout_links").labelled("Email a checkout link by itself", "When staff or the API give a subscription to someone who has no way to pay.")
	p := panel{Title: "What is sent", Edit: f, Facts: []fact{
		{Label: "Alerts go to", Text: cmp.Or(strings.Join(s.MerchantEmails, ", "), "The sender's address")},
		{Label: "Switched off", Text: cmp.Or(strings.Join(pluck(s.DisabledEmails, labelOf), ", "), "None")},
	}}
	for _, letter := range resources.CopiedLetters {
		label, copies := "Copy “"+labelOf(letter)+"” to", strings.Join(s.EmailCopies[letter], ", ")
		f.add(&input{Name: letter, Label: label, Type: "text", Value: copies})
		p.Facts = append(p.Facts, fact{Label: label, Text: copies})
	}
	f.do = func(edit service.Edit) (schema.Record, error) {
		copies := map[string][]string{}
		maps.Copy(copies, s.EmailCopies)
		for _, in := range f.Inputs {
			if in.field == nil && in.changed(v.PostForm) {
				copies[in.Name] = strings.Fields(strings.ReplaceAll(in.posted(v.PostForm), ",", " "))
			}
		}
		maps.DeleteFunc(copies, func(_ string, addresses []string) bool { return len(addresses) == 0 })
		text, _ := json.Marshal(copies) // Strings cannot fail.
		edit.Values[f.field("email_copies")] = string(text)
		return v.save(edit)
	}
	return p
}
