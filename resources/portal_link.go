package resources

import (
	"time"

	"rondo/resources/schema"
)

// How long a link can be used, in real time. A storefront redirects to its link at once; an email lies unread.
const (
	PortalLinkLife = 15 * time.Minute
	EmailLinkLife  = 24 * time.Hour
)

// PortalLink signs a customer in to the portal, once. The demo also makes one that opens the dashboard.
type PortalLink struct {
	schema.Base
	ExpiresAt  time.Time `attr:"expires_at"`
	UsedAt     time.Time `attr:"used_at"`
	CustomerID string    `rel:"customer>customers" write:"customer,once" gone:"delete"`

	ApplicationID string `db:"application_id"`
	// Proof is that of the application's secret that the link was made with. Its sign-in ends with that.
	Proof     Proof  `db:"proof"`
	TokenHash string `db:"token_hash"`
	// SessionID is the sign-in that used it.
	SessionID string `db:"session_id"`
	// LookID is the market whose look its page has, if it is in an email about a subscription or an order there.
	LookID string `db:"look_id"`
	Maker
	// Token is known only to the request that creates the link.
	Token string

	CustomerEmail string `input:"customer_email" write:"admin" rule:"email"`
}

// PortalLinks declares PortalLink.
var PortalLinks = schema.Declare[*PortalLink](schema.Kind{
	Type:  "portal_links",
	About: "Signs a customer in to the portal, once and within 15 minutes. Only the answer that creates it shows url.",
	Ops:   schema.Browse | schema.Create | schema.Delete, Customers: schema.Browse | schema.Create,
	PartOf:   "customer",
	Computed: []schema.Computed{schema.Compute("url", (*PortalLink).URL)},
	Indexes:  []schema.Index{schema.Unique("token_hash"), schema.By("customer_id"), schema.By("expires_at")},
})

// Kind implements schema.Record.
func (*PortalLink) Kind() *schema.Kind { return PortalLinks }

// URL returns the page that the link opens, or "" once its token is no longer known.
func (l *PortalLink) URL() schema.Link {
	switch {
	case l.Token == "":
		return ""
	case l.CustomerID == "":
		return schema.Link("/admin/links/" + l.Token)
	}
	return schema.Link("/portal/links/" + l.Token)
}

// Maker is what a link to the portal, and the sign-in that follows, keep of whoever asked for it. Neither reaches further than they do.
type Maker struct {
	// MakerID is set if that was a member of staff.
	MakerID string `db:"maker_id"`
	// Markets is the limit that they had then.
	Markets MarketLimit `db:"markets"`
}
