package web

import "rondo/resources"

// wear has the page show some settings in place of the shop's.
func (v *visit) wear(settings *resources.Settings, err error) {
	v.fail(err)
	if err == nil {
		v.Shop.Settings = settings
	}
}

// lookLike gives the page a market's name, logo and colour.
func (v *visit) lookLike(marketID string) { v.wear(v.site.Service.SettingsIn(v.Context(), marketID)) }

// inOwnMarket gives a page of the portal the look of its customer's market. A page about one subscription or order then takes that one's.
func inOwnMarket(p page) page {
	return func(v *visit) view {
		v.wear(v.site.Service.SettingsFor(v.Context(), v.who))
		return p(v)
	}
}
