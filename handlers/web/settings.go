package web

import (
	"cmp"
	"strings"
)

func settingsPage(v *visit) view {
	return view{template: "settings", Title: "Shop", Section: "/settings", Data: []panel{v.shopPanel(), v.shopContactPanel(), v.signupPanel(), v.storefrontPanel()}}
}

func (v *visit) shopPanel() panel {
	shop := v.Shop.Settings
	f := v.editor("shop", "Shop", shop).ask("name").
		ask("time_zone").labelled("Time zone", "The dashboard shows times in it. Renewals follow the zone in the subscription terms.").ask("color")
	f.last().Type = "color"
	f.ask("logo_url")
	return panel{Title: "Name and look", Edit: f, Facts: []fact{
		{Label: "Name", Text: shop.Name}, {Label: "Time zone", Text: v.zone.String()},
		{Label: "Logo", Text: cmp.Or(shop.LogoURL, "None")}, {Label: "Colour", Text: shop.Color},
	}}
}

func (v *visit) shopContactPanel() panel {
	shop := v.Shop.Settings
	f := v.editor("contact", "Contact details", shop).
		ask("shop_url").labelled("Your shop", "The portal links back to it.").ask("help_url").labelled("Your help page", "").
		ask("support_email").labelled("Email for help", "").ask("support_phone").labelled("Phone for help", "").
		ask("postal_address").labelled("Postal address", "As receipts and emails should show it, with your company’s legal name.").
		ask("tax_id").labelled("Tax number", "Such as your VAT id. Receipts show it.").
		choose("language_code", v.languageOptions()).labelled("Language", "For a customer whose own is not known, or is not one of these.")
	facts := []fact{
		{Label: "Shop", Text: shop.ShopURL}, {Label: "Help page", Text: shop.HelpURL}, {Label: "Email for help", Text: shop.SupportEmail}, {Label: "Phone for help", Text: shop.SupportPhone},
		{Label: "Postal address", Text: strings.Join(linesOf(shop.PostalAddress), ", ")}, {Label: "Tax number", Text: shop.TaxID}, {Label: "Language", Text: v.Shop.Languages.Choose(shop.LanguageCode).Name()},
	}
	for i := range facts {
		facts[i].Text = cmp.Or(facts[i].Text, "None")
	}
	return panel{Title: "Contact details", Edit: f, Facts: facts}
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

func (v *visit) storefrontPanel() panel {
	f := v.editor("storefront", "Your own storefront", v.Shop.Settings).
		ask("customer_api").labelled("Let customers manage subscriptions through the API", "Turn it off if they should do so only in the portal. The checkout works either way.")
	where := "In the portal only"
	if v.Shop.CustomerAPI {
		where = "In the portal, and through the API"
	}
	return panel{Title: "Your own storefront", Edit: f, Facts: []fact{{Label: "Customers manage subscriptions", Text: where}}}
}
