package web

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// cancelThrough saves an edit of a locked subscription, such as the reason, and cancels its membership in the same commit. That ends the subscription.
func (v *visit) cancelThrough(m *resources.Membership, edit service.Edit) (schema.Record, error) {
	return v.site.Service.SaveAll(v.Context(), v.who, edit, editWith(m, map[string]any{"_cancel": true}))
}
