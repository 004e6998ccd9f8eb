package audit

import (
	"rondo/resources"
	"rondo/service/unit"
)

// emails checks that no copy is left of one to an anonymized customer.
func (in *inspection) emails(ids []string) {
	emails := unit.All[*resources.Email](in, "id", ids...)
	var customers []string
	for _, e := range emails {
		customers = append(customers, e.CustomerID)
	}
	in.Fetch(resources.Customers, "id", customers...)
	for _, e := range emails {
		customer := unit.Get[*resources.Customer](in, e.CustomerID)
		erased := customer != nil && customer.Leaving() && customer.Anonymization.CompletedAt != ""
		in.require(!erased || e.Subject+e.Text+e.HTML == "", e, "still has its text, but its customer is anonymized")
	}
}
