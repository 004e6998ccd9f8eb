package web

import "rondo/resources"

// privacyPanel lets staff answer a customer who asks for their data, and an owner one who asks to be forgotten.
func (v *visit) privacyPanel(customer *resources.Customer) []panel {
	if v.ReadOnly() || v.shares(customer) {
		return nil
	}
	p := panel{Title: "Personal data", Facts: []fact{{"All that is held", "Download", customerPath(customer.ID) + "/export"}}}
	switch {
	case !customer.Leaving():
		p.Edit = v.trigger("_request_anonymization", "Erase", customer).dialog("Erase "+customer.Email, "Erase for good").tone("danger").
			about("All their subscriptions are cancelled. Their name, email, addresses and cards are removed from everything, also from orders that you have not sent yet. Amounts and tax stay. This cannot be undone.").
			says("The customer is being erased.")
		if !v.who.OwnsMarkets() {
			p.Edit = p.Edit.withdraw()
		}
	case customer.Anonymization.CompletedAt == "":
		p.Facts = append(p.Facts, fact{Label: "Erasure", Text: "Under way. It waits for any payment in flight."})
	default:
		p.Facts = append(p.Facts, fact{Label: "Erasure", Text: "Done"})
	}
	return []panel{p}
}

func customerFile(v *visit) view {
	write, err := v.site.Service.CustomerExport(v.Context(), v.who, v.id())
	v.fail(err)
	return view{filename: "customer.jsonl", download: write}
}
