package resources

// Contact is who the seller is, and how customers reach it. The portal, receipts and emails show it.
type Contact struct {
	ShopURL string `attr:"shop_url" write:"admin" rule:"url"`
	HelpURL string `attr:"help_url" write:"admin" rule:"url"`
	// PostalAddress has a line for each of its parts, and may start with the company's legal name.
	PostalAddress string `attr:"postal_address" write:"admin" rule:"max=1000"`
	TaxID         string `attr:"tax_id" write:"admin" rule:"max=100"`
	// LanguageCode is for a customer who has none of their own, and whose browser asks for none that the shop speaks.
	LanguageCode string `attr:"language_code" write:"admin" default:"en" rule:"max=35"`
}
