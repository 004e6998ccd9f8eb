package web

// cataloguePages say what is sold, and on what terms. Only owners can change them.
var cataloguePages = []route{
	{"/products", productsPage},
	{"/products/{id}", productPage},
	{"/discounts", discountsPage},
	{"/discounts/{id}", discountPage},
	{"/settings/subscriptions", termsPage},
	{"/settings/models/{id}", modelPage},
	{"/settings/cancelling", cancellingPage},
	{"/settings/plans/{id}", planPage},
	{"/settings/shipping", shippingPage},
	{"/settings/shipping/{id}", shippingMethodPage},
	{"/settings/tax", taxPage},
	{"/settings/payments", paymentsPage},
	{"/settings/gateways/{id}", ownGatewayPage},
	{"/keys", keysPage},
	{"/webhooks", webhooksPage},
	{"/webhooks/{id}", webhookPage},
	{"/deliveries/{id}", deliveryPage},
}
