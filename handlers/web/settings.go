package web

import "cmp"

func settingsPage(v *visit) view {
	shop := v.Shop.Settings
	look := v.editor("shop", "Shop", shop).ask("name", "time_zone", "logo_url", "color")
	look.last().Type = "color"
	return view{template: "settings", Title: "Shop", Section: "/settings", Data: []panel{{Title: "Shop", Edit: look, Facts: []fact{
		{Label: "Name", Text: shop.Name}, {Label: "Time zone", Text: v.zone.String()}, {Label: "Logo", Text: cmp.Or(shop.LogoURL, "None")}, {Label: "Colour", Text: shop.Color},
	}}, v.mailPanel(shop)}}
}
