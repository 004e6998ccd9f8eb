package web

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// detailsForm is the first step of a checkout, with its inputs in the groups that the page shows.
type detailsForm struct {
	*form
	Contact, Address, Billing, Answers []*input
	// BillsElsewhere opens the billing address.
	BillsElsewhere bool
}

func (v *visit) detailsForm(link service.CheckoutLink, page service.CheckoutPage) *detailsForm {
	d := &detailsForm{form: v.form("details", v.say("Continue"), &resources.Order{}).says("").leadsTo(v.with("edit", ""))}
	if page.OwnEmail {
		d.Contact = d.group(&input{Name: "email", Label: v.say("Email"), Hint: v.say("So that we can reach you about your order."), Type: "email", Value: page.Email, Autocomplete: "email", Required: true})
	}
	if page.NeedsAddress {
		d.Address = d.group(v.addressInputs(page.Address, "", map[bool]string{true: "shipping", false: "billing"}[page.Ships])...)
	}
	if page.Ships {
		var separate *resources.Address
		if page.Billing != nil && page.Address != nil && !slices.Equal(page.Billing.Lines(), page.Address.Lines()) {
			separate = page.Billing
		}
		d.Billing = d.group(v.addressInputs(separate, service.BillingPrefix, "billing")...)
		d.BillsElsewhere = slices.ContainsFunc(d.Billing, func(in *input) bool { return in.Value != "" })
	}
	for _, line := range page.Lines {
		if page.Order != nil {
			d.Answers = append(d.Answers, d.group(v.answerInputs(line, len(page.Lines) > 1)...)...)
		}
	}
	d.do = func(service.Edit) (schema.Record, error) {
		details, problems := d.read()
		if len(problems) > 0 {
			return nil, problems
		}
		return nil, v.site.Service.SaveCheckoutDetails(v.Context(), v.site.AddressOf(v.Request), link, details)
	}
	return d
}

func (d *detailsForm) group(inputs ...*input) []*input {
	for _, in := range inputs {
		d.add(in)
	}
	return inputs
}

// addressInputs returns those of an address, which may be nil. One with a prefix on its names can be left empty.
func (v *visit) addressInputs(address *resources.Address, prefix, purpose string) (inputs []*input) {
	address = cmp.Or(address, &resources.Address{})
	if address.CountryCode == "" && prefix == "" {
		address = &resources.Address{CountryCode: v.likelyCountry()}
	}
	for _, name := range addressFields {
		in := v.newInput(resources.Addresses.Field(name), address, "")
		in.Name, in.Autocomplete, in.field = prefix+name, purpose+" "+in.Autocomplete, nil
		in.Required = prefix == "" && (in.Required || name == "last_name")
		if prefix == "" && slices.Contains([]string{"company", "line_2", "phone"}, name) {
			in.Label = v.say("{label} (optional)", in.Label)
		}
		inputs = append(inputs, in)
	}
	return inputs
}

// likelyCountry is the one that the browser's first language names, as en-GB does, or "".
func (v *visit) likelyCountry() string {
	tags, _, _ := language.ParseAcceptLanguage(v.Header.Get("Accept-Language")) // A broken one has none.
	for _, tag := range tags[:min(len(tags), 1)] {
		if region, sure := tag.Region(); sure == language.Exact && region.IsCountry() {
			return region.String()
		}
	}
	return ""
}

func (v *visit) answerInputs(line service.CheckoutLine, among bool) (inputs []*input) {
	for _, field := range line.Plan().Fields {
		in := answerInput(service.AnswerName(line.ID, field), field, field.ValueIn(line.Metadata))
		if among {
			in.Hint = v.say("For {product}.", line.Name)
		}
		inputs = append(inputs, in)
	}
	return inputs
}

func (d *detailsForm) read() (details service.CheckoutDetails, problems problem.List) {
	post := d.Visit.PostForm
	valuesOf := func(inputs []*input, prefix string) (values map[string]any) {
		for _, in := range inputs {
			value, err := in.parse(in.posted(post))
			switch {
			case err != nil:
				problems.Add(problem.Invalid(in.Name, "%v", err))
			case value == nil:
			case values == nil:
				values = map[string]any{strings.TrimPrefix(in.Name, prefix): value}
			default:
				values[strings.TrimPrefix(in.Name, prefix)] = value
			}
		}
		return values
	}
	details = service.CheckoutDetails{Email: post.Get("email"), Address: valuesOf(d.Address, ""), Billing: valuesOf(d.Billing, service.BillingPrefix), Answers: map[string]string{}}
	details.Languages = d.Visit.Header.Get("Accept-Language")
	for _, in := range d.Answers {
		text, err := resources.Addresses.Field("notes").Parse(in.posted(post))
		if err != nil {
			problems.Add(problem.Invalid(in.Name, "%v", err))
		}
		details.Answers[in.Name], _ = text.(string)
	}
	return details, problems
}
