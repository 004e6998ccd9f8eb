package web

import (
	"rondo/resources/schema"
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
		page.Controls = append(page.Controls, v.remover("Delete", warning, f.record).dialog("Delete "+f.Title+"?", "Delete").leadsTo(back.Href))
	}
	return view{template: "record", Title: f.Title, Section: section, Data: page}
}

// rowRemover is a remover for a row of a list, which names what it deletes.
func (v *visit) rowRemover(name, warning string, record schema.Record) *form {
	return v.remover("Delete", warning, record).of(name).dialog("Delete "+name+"?", "Delete")
}

// shelf is a page that is one table, with a link to add to it.
type shelf struct {
	About   string
	Add     fact
	Filters []*input
	Table   *table
}

// withoutControls drops the last column, which has the forms, for a visitor who can only look.
func (v *visit) withoutControls(t *table) *table {
	if v.ReadOnly() {
		t.Headings = t.Headings[:len(t.Headings)-1]
	}
	return t
}
