package web

import (
	"slices"
	"strings"

	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// fresh is the id in the address of a record that is still to be made.
const fresh = "new"

// recordOf returns the record that the page's address names, which may be a fresh one. It is false if there is none.
func recordOf[T schema.Record](v *visit) (record T, found bool) {
	if v.id() == fresh {
		return schema.New[T](), true
	}
	record = get[T](v, v.id())
	var none T
	return record, any(record) != any(none)
}

// recordView is a page that is one form.
type recordView struct {
	Form     *form
	Controls []*form
	// Back is the page that this one was opened from.
	Back fact
	// Secret signs the record's calls, if it has one that the visitor may see.
	Secret string
}

// recordPage shows a form that leads back when it is saved. The warning is for deleting the record, which is not offered without one.
func (v *visit) recordPage(f *form, section string, back fact, warning string, controls ...*form) view {
	page := recordView{Form: f.dialog(f.Title, "Save").leadsTo(back.Href), Back: back, Controls: controls}
	if secret := f.field("shared_secret"); secret != nil && secret.Readers.Has(v.who.Role) {
		page.Secret = secret.Text(f.record)
	}
	if f.record.Head().ID != "" && warning != "" {
		page.Controls = append(page.Controls, v.namedRemover(f.Title, warning, f.record).leadsTo(back.Href))
	}
	return view{template: "record", Title: f.Title, Section: section, Data: page}
}

// namedRemover is a remover that names what it deletes, and says in everyday words what still needs that.
func (v *visit) namedRemover(name, warning string, record schema.Record) *form {
	f := v.remover("Delete", warning, record).of(name).dialog("Delete "+name+"?", "Delete")
	remove := f.do
	f.do = func(edit service.Edit) (schema.Record, error) {
		gone, err := remove(edit)
		if problems := problem.Of(err); problems != nil && problems[0].Code == problem.Locked {
			problems[0].Detail = strings.ReplaceAll(problems[0].Detail, "_", " ")
		}
		return gone, err
	}
	return f
}

// shelf is a page that is one table, with a link to add to it.
type shelf struct {
	About   string
	Add     fact
	Filters []*input
	Table   *table
}

// withoutControls drops the last column, which is for forms, if it has none for the visitor.
func (v *visit) withoutControls(t *table) *table {
	hasForms := slices.ContainsFunc(t.Rows, func(r row) bool { return len(r.Cells[len(r.Cells)-1].Forms) > 0 })
	if v.ReadOnly() || !hasForms {
		t.Headings = t.Headings[:len(t.Headings)-1]
	}
	return t
}
