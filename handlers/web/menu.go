package web

import (
	"cmp"
	"path"
	"strings"
)

// menuGroup is some sections of the dashboard, each with its path under /admin.
type menuGroup struct {
	Title    string
	Sections []option
}

var menu = []menuGroup{
	{"", []option{{"", "Overview"}, {"/customers", "Customers"}, {"/subscriptions", "Subscriptions"}, {"/orders", "Orders"}, {"/products", "Products"}, {"/analytics", "Analytics"}}},
	{"Shop", []option{{"/discounts", "Discounts"}, {"/activity", "Activity"}, {"/emails", "Emails"}, {"/import", "Import"}, {"/settings", "Settings"}}},
	{"Developers", []option{{"/webhooks", "Webhooks"}, {"/keys", "API keys"}}},
}

var settingsTabs = []option{
	{"/settings", "Shop"}, {"/settings/markets", "Markets"}, {"/settings/subscriptions", "Subscription terms"}, {"/settings/cancelling", "Cancelling"}, {"/settings/shipping", "Shipping"}, {"/settings/tax", "Tax"},
	{"/settings/payments", "Payments"}, {"/settings/mail", "Mail"}, {"/settings/team", "Team"},
}

// tabsOfPages has the settings' tab of each page that is not under that tab's own path.
var tabsOfPages = map[string]string{"models": "subscriptions", "plans": "subscriptions", "gateways": "payments"}

// SettingsTab returns the path of the tab that a page of the settings belongs to.
func (v *visit) SettingsTab() string {
	first, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(v.URL.Path, "/admin/settings"), "/"), "/")
	return path.Join("/settings", cmp.Or(tabsOfPages[first], first))
}
