package web

import "cmp"

func settingsPage(v *visit) view {
	return view{template: "settings", Title: "Shop", Section: "/settings", Data: []panel{v.shopPanel(), v.signupPanel()}}
}

func (v *visit) shopPanel() panel {
	shop := v.Shop.Settings
	f := v.editor("shop", "Shop", shop).ask("name").
		ask("time_zone").labelled("Time zone", "The dashboard shows times in it. Renewals follow the zone in the subscription terms.").
		ask("support_email").labelled("Email for help", "Customers see it on their receipt.").ask("color")
	f.last().Type = "color"
	f.ask("logo_url")
	return panel{Title: "Name and look", Edit: f, Facts: []fact{
		{Label: "Name", Text: shop.Name}, {Label: "Time zone", Text: v.zone.String()}, {Label: "Email for help", Text: cmp.Or(shop.SupportEmail, "None")},
		{Label: "Logo", Text: cmp.Or(shop.LogoURL, "None")}, {Label: "Colour", Text: shop.Color},
	}}
}

func (v *visit) signupPanel() panel {
	shop := v.Shop.Settings
	f := v.editor("signup", "Signup and checkout", shop).
		ask("subscribe_label").labelled("Label of a subscription", "Such as Subscribe and save. A plan with a name shows that instead.").
		ask("one_time_label").labelled("Label of a one-time purchase", "").
		ask("one_time_first").labelled("Choose the one-time purchase at first", "Otherwise a product’s page opens on its first plan.").
		ask("terms_url").labelled("Your terms of sale", "Customers agree to this page at the checkout.").
		ask("privacy_url").labelled("Your privacy notice", "")
	first := shop.SubscribeLabel
	if shop.OneTimeFirst {
		first = shop.OneTimeLabel
	}
	return panel{Title: "Signup and checkout", Edit: f, Facts: []fact{
		{Label: "Labels", Text: shop.SubscribeLabel + " · " + shop.OneTimeLabel}, {Label: "Chosen at first", Text: first},
		{Label: "Terms of sale", Text: cmp.Or(shop.ShopTermsURL, "None")}, {Label: "Privacy notice", Text: cmp.Or(shop.ShopPrivacyURL, "None")},
	}}
}
