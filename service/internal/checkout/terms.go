package checkout

import (
	"cmp"
	"strconv"
	"strings"

	"rondo/resources/money"
	"rondo/service/auth"
)

// Agreement stands for the terms as they are shown, so that a page which is out of date agrees to nothing.
func (p Page) Agreement() string { return auth.Digest(p.terms())[:32] }

// Currency returns that of the checkout.
func (p Page) Currency() string {
	if p.Order != nil {
		return p.Order.CurrencyCode
	}
	return p.Subscription.CurrencyCode
}

// terms returns what a customer agrees to, a sentence to a line.
func (p Page) terms() string {
	var lines []string
	for _, line := range p.Lines {
		lines = append(lines, strconv.FormatInt(line.Quantity, 10)+" × "+cmp.Or(line.Name, line.SKUCode)+": "+cmp.Or(line.Terms, money.Format(line.Total, p.Currency()))+".")
	}
	lines = append(lines, money.Format(p.Today, p.Currency())+" today.")
	for _, sentence := range p.Recurring {
		lines = append(lines, "Then "+sentence)
	}
	lines = append(lines, p.Caveats...)
	if p.TermsURL != "" {
		lines = append(lines, "Terms of sale: "+p.TermsURL)
	}
	return strings.Join(lines, "\n")
}
