package resources

import "rondo/resources/schema"

// Storefront is what a shop's settings tell Commerce Layer's hosted apps, beside its name, logo and colour.
type Storefront struct {
	FaviconURL   string `attr:"favicon_url" write:"admin" rule:"url"`
	SupportEmail string `attr:"support_email" write:"admin" rule:"email"`
	SupportPhone string `attr:"support_phone" write:"admin"`
	GTMID        string `attr:"gtm_id" write:"admin"`
	GTMIDTest    string `attr:"gtm_id_test" write:"admin"`
	// Config is passed on as it is. It has the links to those apps, and their options.
	Config schema.Object `attr:"config" write:"admin" rule:"max=65536"`
}

// Organization is the part of the settings that anyone with a token may read.
type Organization struct {
	schema.Base
	Name    string `attr:"name"`
	Slug    string `attr:"slug"`
	LogoURL string `attr:"logo_url"`
	Color   string `attr:"primary_color"`
	Storefront
}

// Organizations declares Organization.
var Organizations = schema.Declare[*Organization](schema.Kind{
	Type:  "organizations",
	About: "The shop as a storefront sees it. It is changed through the settings.",
	Computed: []schema.Computed{
		schema.Constant[int64]("tags_max_allowed_number", MaxTags), schema.Constant("tags_max_name_length", Tags.Field("name").Rules.Max),
	},
})

// Kind implements schema.Record.
func (*Organization) Kind() *schema.Kind { return Organizations }

// Path implements schema.Located.
func (*Organization) Path() string { return "/api/organization" }

// Organization returns the public part of the settings.
func (s *Settings) Organization(id, slug string) *Organization {
	base := schema.Base{ID: id, Version: s.Version, CreatedAt: s.CreatedAt, UpdatedAt: s.UpdatedAt}
	return &Organization{Base: base, Name: s.Name, Slug: slug, LogoURL: s.LogoURL, Color: s.Color, Storefront: s.Storefront}
}
