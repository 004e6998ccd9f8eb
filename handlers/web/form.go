package web

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// form is an edit of one record: some fields to ask for, and some that are set already.
// It shows as a button, as a button with a dialog, or in the page itself.
type form struct {
	ID, Label, Title, About, Submit, Tone string
	// Subject tells a screen reader what a short label is about.
	Subject string
	Inputs  []*input
	// Allowed is false for a visitor who may only look.
	Allowed bool
	Visit   *visit

	record   schema.Record
	fixed    map[*schema.Field]any
	currency string
	notice   string
	// do saves the edit, unless it is replaced. then, if set, says where that leads.
	do   func(service.Edit) (schema.Record, error)
	then func(schema.Record) outcome
}

// form offers to edit a record, or to create it if it has no id.
func (v *visit) form(name, label string, record schema.Record) *form {
	f := &form{
		ID: name + record.Head().ID, Label: label, Title: label, Submit: label, Allowed: v.mayEdit(record), Visit: v,
		record: record, fixed: map[*schema.Field]any{}, notice: v.say("Saved."), do: v.save,
	}
	if currency := record.Kind().Field("currency_code"); currency != nil {
		f.currency = currency.Text(record)
	}
	v.forms[f.ID] = f
	return f
}

// mayEdit decides only whether to show a form. Its use case has the last word.
func (v *visit) mayEdit(record schema.Record) bool {
	op := schema.Update
	if record.Head().ID == "" {
		op = schema.Create
	}
	narrowed := v.who.Support || v.who.Limited() && !v.who.IsShopper()
	return !v.ReadOnly() && (!narrowed || v.who.May(op, record.Kind()) == nil) && !v.shares(record)
}

func (v *visit) save(edit service.Edit) (schema.Record, error) {
	return v.site.Service.Save(v.Context(), v.who, edit)
}

// editor is a form whose button says Edit.
func (v *visit) editor(name, title string, record schema.Record) *form {
	f := v.form(name, v.say("Edit"), record).dialog(title, v.say("Save"))
	f.Subject = title
	return f
}

func (v *visit) trigger(name, label string, record schema.Record) *form {
	return v.form(name, label, record).set(name, true)
}

// remover offers to delete a record, and stays on the page unless it is given another.
func (v *visit) remover(label, about string, record schema.Record) *form {
	f := v.form("delete", label, record).about(about).tone("danger").says(v.say("Deleted."))
	f.Allowed = v.who.May(schema.Delete, record.Kind()) == nil && !v.shares(record)
	f.do = func(edit service.Edit) (schema.Record, error) {
		return nil, v.site.Service.Delete(v.Context(), v.who, edit.Kind, edit.ID)
	}
	return f
}

func (f *form) field(name string) *schema.Field { return f.record.Kind().Field(name) }

func (f *form) set(name string, value any) *form {
	f.fixed[f.field(name)] = value
	return f
}

func (f *form) dialog(title, submit string) *form {
	f.Title, f.Submit = title, submit
	return f
}

func (f *form) about(text string) *form {
	f.About = text
	return f
}

func (f *form) of(subject string) *form {
	f.Subject = subject
	return f
}

func (f *form) tone(tone string) *form {
	f.Tone = tone
	return f
}

func (f *form) says(notice string) *form {
	f.notice = notice
	return f
}

func (f *form) in(currency string) *form {
	f.currency = currency
	return f
}

func (f *form) leadsTo(path string) *form {
	f.then = func(schema.Record) outcome { return outcome{To: path, Notice: f.notice} }
	return f
}

// opens leads to the page of the record that the form makes.
func (f *form) opens(prefix string) *form {
	f.then = func(made schema.Record) outcome { return outcome{To: prefix + made.Head().ID, Notice: f.notice} }
	return f
}

// ask adds an input for each field, as its declaration suggests.
func (f *form) ask(names ...string) *form {
	for _, name := range names {
		field, role := f.field(name), f.Visit.who.Role
		in := f.input(name)
		if field.MaskedFor(role) {
			in.Value, _ = field.ShownTo(role, f.record).(string)
		}
		f.add(in)
	}
	return f
}

// choose adds an input with a list of options. What the record has now is always one of them.
func (f *form) choose(name string, options []option) *form {
	in := f.input(name)
	in.offer(options)
	return f.add(in)
}

// pick adds a choice among a few options, all in view, each with a line of help that goes by its value.
func (f *form) pick(name string, options []option, help map[string]string) *form {
	in := f.input(name)
	in.Type, in.Options, in.Help = "radios", options, help
	return f.add(in)
}

// labelled gives the newest input its own words, which a refusal of it then uses too.
func (f *form) labelled(label, hint string) *form {
	f.last().Label, f.last().Hint, f.last().worded = label, hint, true
	return f
}

// under starts a group of inputs.
func (f *form) under(title string) *form {
	f.Inputs = append(f.Inputs, &input{Type: "heading", Label: title})
	return f
}

// add keeps what was typed into an input, if the form has just been refused.
func (f *form) add(in *input) *form {
	in.ID, in.Was = f.ID+"-"+in.Name, in.Value
	if f.Refused() {
		if post := f.Visit.PostForm; in.changed(post) {
			in.Value = in.posted(post)
		}
		in.Invalid = slices.ContainsFunc(f.Visit.refused, in.blamedBy)
	}
	f.Inputs = append(f.Inputs, in)
	return f
}

// withdraw takes a form back, so that it can be neither seen nor posted.
func (f *form) withdraw() *form {
	delete(f.Visit.forms, f.ID)
	return nil
}

// last returns the newest input, to be adjusted.
func (f *form) last() *input { return f.Inputs[len(f.Inputs)-1] }

// Asks reports whether the form has more to it than its button.
func (f *form) Asks() bool { return len(f.Inputs) > 0 || f.About != "" }

// Refused reports whether this form was posted, and came to nothing.
func (f *form) Refused() bool { return f.Visit.refused != nil && f.Visit.PostForm.Get("do") == f.ID }

// Problems says why.
func (f *form) Problems() []string {
	texts := f.Visit.sentences(f.Visit.refused)
	for i, p := range f.Visit.refused {
		for _, in := range f.Inputs {
			if in.blamedBy(p) && (in.worded || f.Visit.Area != dashboard && f.Visit.customerLabel(in.Name) == "") {
				label, _, _ := strings.Cut(in.Label, " (")
				texts[i] = f.Visit.sentence(p, label)
			}
		}
	}
	return slices.Compact(texts)
}

// read returns the edit of a post. It holds only what the visitor has changed, and refuses
// a change to a value that is no longer what they saw, such as the date of a run that has happened.
func (f *form) read(post url.Values) service.Edit {
	edit := service.Edit{Kind: f.record.Kind(), ID: f.record.Head().ID, Values: f.fixed}
	for _, in := range f.Inputs {
		text := in.posted(post)
		if in.field == nil || !in.changed(post) && (text == "" || !edit.Creates()) {
			continue
		}
		if !edit.Creates() && in.tidy(post.Get("was."+in.Name)) != in.tidy(in.Was) {
			edit.Problems.Add(problem.Invalid(in.field.PublicName(), "has changed since the page was shown; go back to see it, or save again to replace it"))
		} else if value, err := in.parse(text); err != nil {
			edit.Problems.Add(problem.Invalid(in.field.PublicName(), "%v", err))
		} else {
			edit.Values[in.field] = value
		}
	}
	return edit
}

// option is one of a list to choose from.
type option struct{ Value, Label string }

func optionsOf(words []string, label func(string) string) []option {
	options := make([]option, len(words))
	for i, word := range words {
		options[i] = option{word, label(word)}
	}
	return options
}

// named returns records as options, by the first of some fields that has a text.
func named[T schema.Record](records []T, fields ...string) []option {
	options := make([]option, len(records))
	for i, record := range records {
		options[i].Value = record.Head().ID
		for _, name := range append(fields, "id") {
			options[i].Label = cmp.Or(options[i].Label, record.Kind().Field(name).Text(record))
		}
	}
	return options
}
