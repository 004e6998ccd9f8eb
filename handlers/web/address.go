package web

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

func (v *visit) addressPanels(s *resources.Subscription) (panels []panel) {
	for _, slot := range s.Each() {
		p, address := panel{Title: labelOf(slot.Name), Lines: []string{"None"}}, get[*resources.Address](v, *slot.ID)
		if address != nil {
			p.Lines, p.Edit = address.Lines(), v.editor("address", p.Title, address)
		} else {
			p.Edit = v.newAddress(s, slot.Name)
		}
		if s.UnpaidOrderID != "" {
			p.Edit.about("The order that is still unpaid goes here too, unless it is shared with a subscription at another address.")
		}
		p.Edit = ifLive(s, p.Edit.ask(addressFields...).says("The address is saved."))
		panels = append(panels, p)
	}
	return panels
}

// newAddress makes one only for the subscription to take its own copy of.
func (v *visit) newAddress(s *resources.Subscription, slot string) *form {
	f := v.form(slot+s.ID, "Add", schema.New[*resources.Address]()).dialog(labelOf(slot), "Save").of(labelOf(slot))
	f.do = func(edit service.Edit) (schema.Record, error) {
		use := service.Edit{Kind: resources.Subscriptions, ID: s.ID, Key: edit.Key}
		edit.Key = nil
		original, err := v.save(edit)
		if err != nil {
			return nil, err
		}
		defer func() { _ = v.site.Service.Delete(v.Context(), v.who, resources.Addresses, original.Head().ID) }() // One that is left harms nothing.
		use.Values = map[*schema.Field]any{resources.Subscriptions.Field(slot + "_id"): original.Head().ID}
		return v.save(use)
	}
	return f
}
