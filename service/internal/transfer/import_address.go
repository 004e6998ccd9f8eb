package transfer

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/place"
	"rondo/service/intake"
)

// readAddresses also reads the customer's name, for a subscription that has no address.
func (job *importJob) readAddresses(im *imported) {
	form := im.form
	for i, prefix := range []string{"shipping_", "billing_"} {
		switch {
		case !slices.ContainsFunc(intake.AddressFields, func(name string) bool { return form.Text(prefix+name) != "" }):
		case job.isForeign() && form.Text(prefix+"line_1") == "":
			// Other systems keep a name, or a country for tax, where there is nothing to send.
			form.Supply("customer_name", strings.TrimSpace(form.Text(prefix+"first_name")+" "+form.Text(prefix+"last_name")))
			if form.Text(prefix+"country_code") != "" && im.addresses[0] == nil && prefix == "billing_" && im.s.Status != resources.Cancelled {
				im.notice("has an address without a street, which is left out, so no tax is worked out from it")
			}
		default:
			im.addresses[i] = job.readAddress(im, prefix)
		}
	}
	readCells(form, im.s, column{"customer_name", "customer_name"})
}

func (job *importJob) readAddress(im *imported, prefix string) *resources.Address {
	address := &resources.Address{}
	for _, name := range intake.AddressFields {
		readCells(im.form, address, column{prefix + name, name})
	}
	if job.isForeign() {
		if code, known := place.State(address.CountryCode, address.StateCode); known {
			address.StateCode = cmp.Or(code, address.StateCode)
		}
	}
	const zipDigits, fewest = 5, 3
	if zip := address.ZipCode; address.CountryCode == "US" && len(zip) >= fewest && len(zip) < zipDigits && strings.Trim(zip, "0123456789") == "" {
		address.ZipCode = strings.Repeat("0", zipDigits-len(zip)) + zip // A spreadsheet has taken it for a number.
	}
	return address
}
