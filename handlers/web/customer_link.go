package web

import (
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

func (v *visit) portalLinkForm(c *resources.Customer) *form {
	return v.linkForm("portal", "Portal link", c).about("It signs them in to their own page, where they can see and change their subscriptions. It works once, within 24 hours.")
}

// cardLinkForm is nil if no subscription could take a card.
func (v *visit) cardLinkForm(c *resources.Customer, rows []subscriptionRow) *form {
	var live []option
	for _, r := range rows {
		if r.Status != resources.Cancelled || r.Debts != nil {
			live = append(live, option{r.ID, nameOf(r.Subscription, r.items) + " (No. " + r.Number + ")"})
		}
	}
	if live == nil {
		return nil
	}
	return v.linkForm("card", "Card link", c).about("It takes them to the page where they add a card. It works once, within 24 hours.").
		add(&input{Name: "card_for", Label: "For which subscription?", Type: "select", Options: live, Value: live[0].Value, Required: true})
}

func (v *visit) linkForm(name, label string, c *resources.Customer) *form {
	f := v.form(name+c.ID, label, schema.New[*resources.PortalLink]()).dialog(label, "Make the link")
	if v.Shop.Mails {
		f.Submit = "Continue"
		f.add(&input{
			Name: "how", Label: "How should they get it?", Type: "radios", Value: "email", Options: []option{{"email", "By email"}, {"copy", "I will pass it on"}},
			Help: map[string]string{"email": "It goes to " + c.Email + ".", "copy": "You get a link to copy."},
		})
	}
	f.do = func(edit service.Edit) (schema.Record, error) {
		request := service.LinkRequest{CustomerID: c.ID, ByEmail: v.PostForm.Get("how") == "email", Key: edit.Key}
		if name == "card" {
			request.CardFor = v.postedText("card_for")
			if request.CardFor == "" {
				return nil, problem.New(problem.Validation, "choose a subscription")
			}
		}
		path, err := v.site.Service.CustomerLink(v.Context(), v.who, request)
		f.says(withCopy("Pass this link on. It signs them in, once and within 24 hours.", v.origin()+path))
		if request.ByEmail {
			f.says("The link is on its way to " + c.Email + ".")
		}
		return c, err
	}
	return f
}

// postedText returns an input that is no field, as text that a store can take.
func (v *visit) postedText(name string) string {
	return strings.TrimSpace(strings.ToValidUTF8(strings.ReplaceAll(v.PostForm.Get(name), "\x00", ""), ""))
}
