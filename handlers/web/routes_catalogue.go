package web

// cataloguePages say what is sold, and on what terms. Only owners can change them.
var cataloguePages = []route{
	{"/settings/subscriptions", termsPage},
	{"/settings/payments", paymentsPage},
	{"/settings/models/{id}", modelPage},
	{"/settings/plans/{id}", planPage},
	{"/webhooks", webhooksPage},
	{"/webhooks/{id}", webhookPage},
	{"/deliveries/{id}", deliveryPage},
}
