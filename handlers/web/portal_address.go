package web

import (
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

// addressCard is one of a subscription's addresses. Choose is nil if the customer has no other.
type addressCard struct {
	Title        string
	Lines        []string
	Edit, Choose *form
}

func (v *visit) addressCards(h held) (cards []addressCard) {
	ships := slices.ContainsFunc(h.terms.Items, func(item service.Shown) bool { return !item.DoNotShip })
	for _, slot := range h.Each() {
		address := get[*resources.Address](v, *slot.ID)
		if address == nil && slot.Name == "shipping_address" && !ships && !h.canAdd() {
			continue
		}
		card := addressCard{Title: v.labelOf(slot.Name), Lines: []string{v.say("None")}, Choose: h.changing(v.chooseAddress(h, slot.Name, address))}
		if address != nil {
			card.Lines = address.LinesIn(v.Lang)
		}
		card.Edit = h.changing(v.keepingInBook(v.addressForm(h.Subscription, slot.Name, address)))
		cards = append(cards, card)
	}
	return cards
}

// savedAddresses returns those of the customer's address book and of their subscriptions, each once.
func (v *visit) savedAddresses() []*resources.Address {
	if v.saved != nil {
		return v.saved
	}
	ids := pluck(all[*resources.CustomerAddress](v, nil), func(entry *resources.CustomerAddress) string { return entry.AddressID })
	for _, s := range all[*resources.Subscription](v, store.In{Field: "status", Values: []any{string(resources.Cancelled)}, Not: true}) {
		ids = append(ids, s.ShippingAddressID, s.BillingAddressID)
	}
	for _, id := range ids[:min(len(ids), 2*resources.MaxAddressBook)] {
		if address := get[*resources.Address](v, id); address != nil && !slices.ContainsFunc(v.saved, address.SamePlace) {
			v.saved = append(v.saved, address)
		}
	}
	return v.saved
}

func (v *visit) chooseAddress(h held, slot string, present *resources.Address) *form {
	var options []option
	for _, address := range v.savedAddresses() {
		if !address.SamePlace(present) {
			options = append(options, option{address.ID, strings.Join(address.LinesIn(v.Lang), ", ")})
		}
	}
	if options == nil {
		return nil
	}
	f := v.form("saved_"+slot, v.say("Choose another"), h.Subscription).dialog(v.labelOf(slot), v.say("Use this address")).of(v.labelOf(slot)).
		pick(slot+"_id", options, nil).labelled(v.say("Your saved addresses"), "").says(v.say("The address is saved."))
	f.last().Required = true
	return v.warnOfUnpaid(f, h.Subscription)
}

// keepingInBook lets the customer keep what they type into an address form among their saved addresses.
func (v *visit) keepingInBook(f *form) *form {
	f.add(&input{Name: "keep", Label: v.say("Add it to my saved addresses"), Type: "checkbox"})
	save := f.do
	f.do = func(edit service.Edit) (schema.Record, error) {
		record, err := save(edit)
		if err != nil || v.PostForm.Get("keep") == "" {
			return record, err
		}
		if v.addToBook(f) != nil {
			f.says(v.say("The address is saved for this subscription, but we could not add it to your saved addresses."))
		}
		return record, nil
	}
	return f
}

// addToBook makes an entry of the address that a form has just saved, unless the book has one like it.
func (v *visit) addToBook(f *form) error {
	typed := editWith(&resources.Address{}, nil)
	for _, in := range f.Inputs {
		if in.field != nil {
			typed.Values[in.field], _ = in.parse(in.posted(v.PostForm)) // It has just been saved.
		}
	}
	address, err := v.save(typed)
	if err != nil {
		return err
	}
	id, kept := address.Head().ID, false
	for _, entry := range all[*resources.CustomerAddress](v, nil) {
		kept = kept || get[*resources.Address](v, entry.AddressID).SamePlace(get[*resources.Address](v, id))
	}
	if !kept {
		_, err = v.save(editWith(&resources.CustomerAddress{}, map[string]any{"address_id": id}))
	}
	if kept || err != nil {
		_ = v.site.Service.Delete(v.Context(), v.who, resources.Addresses, id) // One that is left harms nothing.
	}
	return err
}
