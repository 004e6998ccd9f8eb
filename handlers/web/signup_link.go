package web

import (
	"html"
	"strconv"

	"rondo/resources"
)

// signupLink is how a merchant sends buyers to a product in one market.
type signupLink struct{ Market, URL, Snippet string }

// The pixels that a snippet's frame has for each choice, and for all the rest.
const choiceHeight, frameHeight = 100, 200

// signupLinks returns one for each market that sells a product, for the template signup_links.
func (v *visit) signupLinks(sku *resources.SKU) (links []signupLink) {
	for i, market := range all[*resources.Market](v, nil) {
		product, err := v.site.Service.Signup(v.Context(), sku.ID, market.ID)
		if isNotFound(err) {
			continue
		}
		v.fail(err)
		url := v.origin() + resources.SignupPath + sku.ID
		framed := url + "?embed=1&market=" + market.ID
		if i > 0 { // The first is the page's default.
			url += "?market=" + market.ID
		}
		snippet := `<iframe src="` + html.EscapeString(framed) + `" title="` + html.EscapeString(sku.Name) +
			`" style="width:100%;max-width:420px;height:` + strconv.Itoa(frameHeight+choiceHeight*len(product.Offers)) + `px;border:0"></iframe>`
		links = append(links, signupLink{market.Name, url, snippet})
	}
	return links
}
