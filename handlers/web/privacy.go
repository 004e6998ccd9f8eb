package web

import "rondo/resources"

// privacyPanel lets an admin answer a customer who asks for their data, or to be forgotten.
func (v *visit) privacyPanel(s *resources.Subscription) []panel {
	customer := get[*resources.Customer](v, s.CustomerID)
	if customer == nil || v.ReadOnly() {
		return nil
	}
	p := panel{Title: "Personal data", Facts: []fact{{"All that is held", "Download", "/admin/customers/" + customer.ID + "/export"}}}
	switch {
	case !customer.Leaving():
		p.Edit = v.trigger("_request_anonymization", "Erase", customer).dialog("Erase "+customer.Email, "Erase for good").tone("danger").
			about("All their subscriptions are cancelled. Their name, email, addresses and cards are removed from everything, also from orders that you have not sent yet. Amounts and tax stay. This cannot be undone.").
			says("The customer is being erased.")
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
