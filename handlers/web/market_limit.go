package web

import (
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

// marketPages are the pages for owners that a visitor with a limit can open too. Any other is about the whole shop.
var marketPages = []string{
	"/products", "/products/{id}", "/discounts", "/discounts/{id}", "/settings/plans/{id}", "/settings/shipping", "/settings/shipping/{id}", "/import", "/import/{id}",
}

// withinLimit closes a page for owners to a visitor with a limit, unless it is one of marketPages.
func withinLimit(r route) page {
	return func(v *visit) view {
		if v.who.Limited() && !slices.Contains(marketPages, r.path) {
			v.fail(problem.New(problem.Unauthorized, "this page is about the whole shop, and your access is limited to some markets"))
			return view{}
		}
		return r.page(v)
	}
}

// Opens reports whether the visitor's limit lets them open a page, by its path under /admin.
func (v *visit) Opens(path string) bool {
	forOwners := slices.ContainsFunc(slices.Concat(cataloguePages, setupPages), func(r route) bool { return r.path == path })
	return !v.who.Limited() || !forOwners || slices.Contains(marketPages, path)
}

// SettingsTabs returns those that the visitor can open.
func (v *visit) SettingsTabs() []option {
	return slices.DeleteFunc(slices.Clone(settingsTabs), func(tab option) bool { return !v.Opens(tab.Value) })
}

// Menu returns the sections that the visitor can open. Settings leads to their first tab.
func (v *visit) Menu() (groups []menuGroup) {
	for _, group := range menu {
		open := menuGroup{Title: group.Title}
		for _, section := range group.Sections {
			if section.Value == settingsTabs[0].Value {
				section.Value = v.SettingsTabs()[0].Value
			}
			if v.Opens(section.Value) {
				open.Sections = append(open.Sections, section)
			}
		}
		if open.Sections != nil {
			groups = append(groups, open)
		}
	}
	return groups
}

// shares reports whether a market outside the visitor's limit has a record too, so that they can only read it.
func (v *visit) shares(record schema.Record) bool {
	alone, id := v.who.ChangesOf(record), record.Head().ID
	return alone != nil && id != "" && !v.who.IsShopper() && !v.exists(record.Kind(), store.And{store.Eq("id", id), alone})
}

// EditsProfile reports whether the customer's sign-in may change their details. One with a limit may not, if another market has them too.
func (v *visit) EditsProfile() bool {
	alone := v.who.Changes(resources.Customers)
	return alone == nil || v.exists(resources.Customers, alone)
}

// askForMarkets adds the limit of an application or a member of staff, in a shop where there is a choice.
func (f *form) askForMarkets(markets []*resources.Market) *form {
	if len(markets) < 2 && f.field("markets_id").Get(f.record) == nil {
		return f
	}
	f.choose("markets_id", named(markets, "name")).labelled("Only these markets", "Tick none for the whole shop. A limit hides every other market, and closes the shop’s settings, team, keys and webhooks.")
	for i, o := range f.last().Options {
		if o.Label == o.Value {
			f.last().Options[i].Label = deletedMarket
		}
	}
	return f
}

const deletedMarket = "A deleted market"

// limitAmong says which markets someone has, or is "" for the whole shop.
func limitAmong(markets []*resources.Market, limited resources.Limited) string {
	if limited.Limit() == "" {
		return ""
	}
	names := pluck(limited.Limit().IDs(), func(id string) string {
		if at := slices.IndexFunc(markets, func(m *resources.Market) bool { return m.ID == id }); at >= 0 {
			return markets[at].Name
		}
		return deletedMarket
	})
	return "Only " + strings.Join(names, ", ")
}
