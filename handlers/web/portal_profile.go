package web

import (
	"rondo/resources"
	"rondo/resources/schema"
)

func profilePage(v *visit) view {
	customer := get[*resources.Customer](v, v.who.CustomerID)
	if customer == nil || !v.EditsProfile() {
		return view{goTo: portal.Root}
	}
	f := v.form("profile", v.say("Save"), customer).about(customer.Email).ask("first_name", "last_name", "phone").choose("language_code", v.languageOptions())
	for i, part := range []string{"given-name", "family-name", "tel"} {
		f.Inputs[i].Autocomplete = part
	}
	f.then = func(schema.Record) outcome {
		v.speak(v.ownLanguage())
		return outcome{To: portal.Root, Notice: v.say("Your details are saved.")}
	}
	return view{template: "portal_profile", Title: v.say("Your details"), Data: f}
}

func (v *visit) languageOptions() (options []option) {
	for _, language := range v.Shop.Languages.All() {
		options = append(options, option{language.Code(), language.Name()})
	}
	return options
}
