package mail

import (
	"html"
	"html/template"
	"regexp"
	"slices"
	"strings"
)

var (
	webAddress = regexp.MustCompile(`https?://[^\s<>"]*[^\s<>".,;:!?)]`)
	webSite    = regexp.MustCompile(`https?://[^\s<>"/?#{]*[^\s<>"/?#{.,;:!)]`)
)

// InHTML keeps a paragraph's line breaks, and makes a link of each address on a site that the merchant has typed. One in a customer's name stays text.
func (p page) InHTML(text string) template.HTML {
	typed := webSite.FindAllString(p.Own.Text+" "+strings.Join(p.Own.PlanTexts, " "), -1)
	var out strings.Builder
	done := 0
	for _, at := range webAddress.FindAllStringIndex(text, -1) {
		if !slices.Contains(typed, webSite.FindString(text[at[0]:at[1]])) {
			continue
		}
		address := html.EscapeString(text[at[0]:at[1]])
		out.WriteString(html.EscapeString(text[done:at[0]]) + `<a href="` + address + `" style="color:inherit">` + address + "</a>")
		done = at[1]
	}
	out.WriteString(html.EscapeString(text[done:]))
	return template.HTML(strings.ReplaceAll(out.String(), "\n", "<br>"))
}

var phoneLink = regexp.MustCompile(`^tel:\+?\d+$`)

// contactInHTML lets a phone number be a link, which html/template does not know to be harmless.
func contactInHTML(address string) any {
	if phoneLink.MatchString(address) {
		return template.URL(address)
	}
	return address
}
