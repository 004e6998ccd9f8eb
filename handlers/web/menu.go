package web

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
	{"/settings", "Shop"}, {"/settings/subscriptions", "Subscription terms"}, {"/settings/shipping", "Shipping"}, {"/settings/tax", "Tax"},
	{"/settings/payments", "Payments"}, {"/settings/mail", "Mail"}, {"/settings/team", "Team"},
}
