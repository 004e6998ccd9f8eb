package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

// saleView is a page that makes a subscription or an order. It first asks who for.
type saleView struct {
	// Obstacle says what the shop lacks, with the page where that is mended.
	Obstacle     fact
	Search, New  *input
	Customers    *table
	Buyer        fact
	Markets      []fact
	Find         *input
	Found, Keeps []fact
	Form         *form
	Back         string
}

// sale is what a new subscription and a new order share.
type sale struct {
	*form
	// customer has no id if they are new.
	customer *resources.Customer
	market   *resources.Market
	stall    stall
	lineKind *schema.Kind
	rows     int
}

// salePage has ask make the form, once the customer and the market are known.
func (v *visit) salePage(title, section string, ask func(*sale)) view {
	page := &saleView{Back: dashboard.Root + section}
	shown := view{template: "sale", Title: title, Section: section, Data: page}
	markets, customer := all[*resources.Market](v, nil), v.buyer()
	switch {
	case v.ReadOnly():
		page.Obstacle = fact{"You can look at the shop, and can add nothing to it.", "Back to the list", page.Back}
	case len(markets) == 0:
		page.Obstacle = fact{"The shop needs a currency first.", "Set up the shop", "/admin/setup"}
	case !v.exists(resources.SKUs, nil):
		page.Obstacle = fact{"There is nothing to sell yet.", "Add a product", "/admin/products"}
	case customer == nil:
		v.askWho(page)
	default:
		at := slices.IndexFunc(markets, func(m *resources.Market) bool { return m.ID == v.param("market") })
		s := &sale{customer: customer, market: markets[max(at, 0)]}
		s.stall = v.stallOf(s.market.ID, v.pickedProducts()...)
		ask(s)
		page.Form, page.Markets = s.form, v.marketLinks(markets, s.market)
		page.Buyer = fact{dotted(v.namesOf([]*resources.Customer{customer})[customer.ID], customer.Email), "Someone else", v.URL.Path}
		v.offerSearch(page, s.stall)
	}
	return shown
}

// buyer returns the customer that the parameters name, a new one for an email that no one has, or nil.
func (v *visit) buyer() *resources.Customer {
	if id := v.param("customer"); id != "" {
		return get[*resources.Customer](v, id)
	}
	field := resources.Customers.Field("email")
	email := field.Tidy(v.param("email"))
	if email == "" {
		return nil
	}
	if refusal := field.Check(email); refusal != nil {
		v.Problems = sentences(problem.List{refusal})
		return nil
	}
	if known := all[*resources.Customer](v, store.Eq("email", email)); len(known) > 0 {
		return known[0]
	}
	return &resources.Customer{Email: email}
}

func (v *visit) askWho(page *saleView) {
	page.Search, page.New = v.filter("q", "Name or email", "search"), v.filter("email", "Their email", "email")
	page.New.Required = true
	var where store.Cond
	page.Customers = newTable("No customers yet. Start with an email.", "Customer")
	if text := v.param("q"); text != "" {
		where, page.Customers.Empty = v.people(resources.Customers, text), "No customer matches. Try fewer letters, or give a new email."
		if strings.Contains(text, "@") && page.New.Value == "" {
			page.New.Value = text
		}
	}
	customers := slices.DeleteFunc(firstHits[*resources.Customer](v, where), (*resources.Customer).Leaving)
	names := v.namesOf(customers)
	for _, c := range customers {
		page.Customers.add(personCell(names[c.ID], c.Email, v.URL.Path+"?customer="+c.ID))
	}
	page.Customers.Brief = true
}

// marketLinks is nil in a shop with one market. The present one has no link.
func (v *visit) marketLinks(markets []*resources.Market, present *resources.Market) (links []fact) {
	if len(markets) == 1 {
		return nil
	}
	for _, m := range markets {
		link := fact{Text: m.Name}
		if m != present {
			link.Href = v.with("market", m.ID, "pick", "")
		}
		links = append(links, link)
	}
	return links
}

// picks are the wares that have been chosen from searches of a large catalogue.
func (v *visit) picks() []string {
	picks := strings.Fields(v.param("pick"))
	return picks[:min(len(picks), maxFound)]
}

func (v *visit) pickedProducts() (skuIDs []string) {
	ids := pluck(v.picks(), func(value string) string { return value[strings.Index(value, ":")+1:] })
	return append(ids, pluck(all[*resources.Plan](v, store.Eq("id", ids...)), func(p *resources.Plan) string { return p.SKUID })...)
}

// offerSearch lets each product that is found be added to the address, so that the next search keeps it.
func (v *visit) offerSearch(page *saleView, s stall) {
	page.Find = s.Find
	for _, w := range s.found {
		page.Found = append(page.Found, fact{Text: w.Label, Href: v.with("pick", strings.Join(append(v.picks(), w.Value), " "), "find", "")})
	}
	for _, name := range []string{"customer", "email", "market", "pick"} {
		if value := v.param(name); value != "" {
			page.Keeps = append(page.Keeps, fact{Label: name, Text: value})
		}
	}
}

// start makes the form, with its rows of products.
func (s *sale) start(v *visit, label string, record schema.Record, lineKind *schema.Kind) {
	list := cmp.Or(get[*resources.PriceList](v, s.market.PriceListID), &resources.PriceList{})
	s.form, s.lineKind = v.form("sale", label, record).in(list.CurrencyCode).set("market_id", s.market.ID), lineKind
	s.askForProducts()
}
