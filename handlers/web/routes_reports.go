package web

// reportPages show the figures of the whole shop.
var reportPages = []route{
	{"", overviewPage},
	{"/analytics", analyticsPage},
	{"/analytics/offers", offersPage},
}
