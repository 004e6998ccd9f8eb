package mail

import (
	"reflect"
	"slices"
	"strings"
	"unicode"

	"rondo/resources/locale"
	"rondo/resources/prose"
)

// Facts is what a template can show. docs/email.md lists them, as overrides depend on their names. prose.Facts says what most of them mean.
type Facts struct {
	Shop, LogoURL, Color, Ink string
	// Contacts are the ways to reach the shop, and Seller has its name, postal address and tax number.
	Contacts []Button
	Seller   []string
	// Link is the portal or the dashboard, and PayLink where the customer pays or gives another card.
	Link, PayLink string

	Name, FirstName, Email                  string
	Number, Frequency, Status, StatusReason string
	Product                                 string
	NextRun, NextRetry                      string
	Skipped, PauseDate, ResumeDate, EndDate string
	Card, CardExpiry                        string
	Action, ActBy, StockPolicy              string
	CardGone, InPortal                      bool
	Metadata, CustomerMetadata              Metadata

	OrderNumber, OrderStatus, Total, Refund, Unfilled string
	Charged, ChargedOn                                string
	Metered, PricesApply                              bool
	MayChange, UsageBill                              bool
	Items                                             []Item
	Prices                                            []Price
	// Sums lead from the items to the total. IncludedTax is a part of that, and no sum.
	Sums        []Sum
	IncludedTax string

	Headline, Reason string

	// Heading is above the items, which are left out without one. Details and Buttons follow, unless the buttons come first.
	Heading      string
	Details      []Detail
	Buttons      []Button
	ButtonsFirst bool

	// Locale is the email's language, and Own what the merchant has chosen for it.
	Locale *locale.Locale
	Own    Own
	// Foreign is true if that language is not the shop's, so that files in the shop's have to give way.
	Foreign bool
}

// Own is what a merchant has put in place of an email's usual sender and words. Each part may be empty.
type Own struct {
	From, Subject, Text string
	// PlanTexts follow the text.
	PlanTexts []string
}

// Item is a line of an order or a subscription.
type Item struct {
	Name, Total       string
	Quantity          int64
	SKUCode, ImageURL string
	// More is behind a pointer so that items can be compared.
	More *ItemDetails
}

// ItemDetails is the metadata of an item, and the notes to show under it.
type ItemDetails struct {
	Metadata Metadata
	Notes    []string
}

func (i Item) details() ItemDetails {
	if i.More == nil {
		return ItemDetails{}
	}
	return *i.More
}

// Metadata returns that of the item.
func (i Item) Metadata() Metadata { return i.details().Metadata }

// Notes returns the lines to show under the item.
func (i Item) Notes() []string { return i.details().Notes }

type (
	// Metadata has the members of a record's metadata, each as a line of text.
	Metadata = map[string]string
	// Price is a change of one.
	Price struct{ Name, From, To string }
	// Sum is an amount that is added to an order's lines.
	Sum struct{ Label, Amount string }
	// Detail is a label with some lines, such as an address.
	Detail struct {
		Label string
		Lines []string
	}
	// Button is a link.
	Button struct{ Label, URL string }
)

// Shown reports whether the label says all that the link does, as an email address or a phone number does.
func (b Button) Shown() bool { return !strings.HasPrefix(b.URL, "http") }

// Language returns the code of the email's language.
func (f Facts) Language() string { return f.Locale.Code() }

// Greeting returns the email's first line.
func (f Facts) Greeting() string {
	if f.Name == "" {
		return f.Locale.Say("Hello,")
	}
	return f.Locale.Say("Hello {name},", f.Name)
}

// flattened returns the facts with what people typed on one line each, so that none can pass for a header or a paragraph.
func (f Facts) flattened() Facts {
	f.Items, f.Prices = slices.Clone(f.Items), slices.Clone(f.Prices)
	typed := []*string{&f.Shop, &f.Name, &f.FirstName, &f.Product, &f.Card, &f.Reason, &f.Unfilled, &f.Frequency, &f.Headline}
	for i := range f.Items {
		typed = append(typed, &f.Items[i].Name, &f.Items[i].SKUCode)
	}
	for i := range f.Prices {
		typed = append(typed, &f.Prices[i].Name)
	}
	f.Details = slices.Clone(f.Details)
	for i := range f.Details {
		f.Details[i].Lines = slices.Clone(f.Details[i].Lines)
		for j := range f.Details[i].Lines {
			typed = append(typed, &f.Details[i].Lines[j])
		}
	}
	for _, text := range typed {
		*text = OneLine(*text)
	}
	return f
}

// OneLine returns a text with single spaces in place of its line breaks and other blanks.
func OneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// values returns what a merchant's text can read. They are plain copies, so that nothing else is within its reach.
func (f Facts) values() map[string]any {
	values, fields := map[string]any{}, reflect.ValueOf(f)
	for _, fact := range prose.Facts {
		if field := fields.FieldByName(fact.Name); field.IsValid() {
			values[fact.Name] = field.Interface()
		}
	}
	items, prices := make([]map[string]any, len(f.Items)), make([]map[string]any, len(f.Prices))
	for i, item := range f.Items {
		items[i] = map[string]any{"Name": item.Name, "SKUCode": item.SKUCode, "Quantity": item.Quantity, "Total": item.Total, "Metadata": item.Metadata()}
	}
	for i, price := range f.Prices {
		prices[i] = map[string]any{"Name": price.Name, "From": price.From, "To": price.To}
	}
	values["Greeting"], values["Language"], values["Items"], values["Prices"] = f.Greeting(), f.Language(), items, prices
	return values
}
