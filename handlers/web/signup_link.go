package web

import (
	"html"
	"strconv"

	"rondo/resources"
)

// signupLink is how a merchant sends buyers to a product in one market.
type signupLink struct{ Market, URL, Snippet string }

// signupLinkOf takes the number of choices that the product's page offers, which the frame must have room for.
func (v *visit) signupLinkOf(sku *resources.SKU, market *resources.Market, choices int) signupLink {
	url := v.origin() + resources.SignupPath + sku.ID + "?market=" + market.ID
	return signupLink{market.Name, url, `<iframe src="` + html.EscapeString(url+"&embed=1") + `" title="` + html.EscapeString(sku.Name) +
		`" style="width:100%;max-width:420px;height:` + strconv.Itoa(190+92*choices) + `px;border:0"></iframe>`}
}

// signupLinks returns those of a product, for the template signup_links.
func (v *visit) signupLinks(sku *resources.SKU) (links []signupLink) {
	for _, market := range all[*resources.Market](v, nil) {
		links = append(links, v.signupLinkOf(sku, market, 3))
	}
	return links
}
