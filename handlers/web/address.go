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
			p.Lines = address.Lines()
		}
		p.Edit = ifLive(s, v.addressForm(s, slot.Name, address))
		panels = append(panels, p)
	}
	return panels
}

// addressForm edits a subscription's own address, or with nil gives it one.
func (v *visit) addressForm(s *resources.Subscription, slot string, address *resources.Address) *form {
	var f *form
	if address != nil {
		f = v.editor("address", v.labelOf(slot), address)
	} else {
		f = v.newAddress(s, slot)
	}
	return v.warnOfUnpaid(f, s).ask(addressFields...).says(v.say("The address is saved."))
}

func (v *visit) warnOfUnpaid(f *form, s *resources.Subscription) *form {
	if s.UnpaidOrderID != "" {
		f.about(v.say("The order that is still unpaid goes here too, unless it is shared with a subscription at another address."))
	}
	return f
}

// newAddress makes one only for the subscription to take its own copy of.
func (v *visit) newAddress(s *resources.Subscription, slot string) *form {
	f := v.form(slot+s.ID, v.say("Add"), schema.New[*resources.Address]()).dialog(v.labelOf(slot), v.say("Save")).of(v.labelOf(slot))
	f.do = func(edit service.Edit) (schema.Record, error) {
		return v.site.Service.GiveAddress(v.Context(), v.who, s.ID, slot, edit)
	}
	return f
}
