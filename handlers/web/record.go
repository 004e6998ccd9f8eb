package web

// fresh is the id in the address of a record that is still to be made.
const fresh = "new"

// recordPage is a page that is one form. Below it is the secret that signs the record's calls, if it has one.
func (v *visit) recordPage(f *form, warning string) view {
	page := struct {
		Form, Remove *form
		Secret       string
	}{Form: f.dialog(f.Title, "Save").leadsTo("/admin/settings/subscriptions")}
	if secret := f.field("shared_secret"); secret != nil && secret.Readers.Has(v.who.Role) {
		page.Secret = secret.Text(f.record)
	}
	if f.record.Head().ID != "" {
		page.Remove = v.remover("Delete", warning, f.record).leadsTo("/admin/settings/subscriptions")
	}
	return view{template: "record", Title: f.Title, Section: "/settings", Data: page}
}
