package web

// dailyPages are those of a day's work, which support staff can do too.
var dailyPages = []route{
	{"/search", searchPage},
	{"/customers", customersPage},
	{"/customers/{id}", customerPage},
	{"/customers/{id}/export", customerFile},
	{"/subscriptions", subscriptionsPage},
	{"/subscriptions-list.csv", subscriptionListFile},
	{"/subscriptions.csv", movingFile},
	{"/subscriptions/" + fresh, newSubscriptionPage},
	{"/subscriptions/{id}", subscriptionPage},
	{"/files/{id}", downloadPage},
	{"/bulk", confirmBulkPage},
	{"/bulk/{id}", bulkPage},
	{"/activity", activityPage},
	{"/activity.csv", activityFile},
	{"/orders", ordersPage},
	{"/orders.csv", ordersFile},
	{"/orders/" + fresh, newOrderPage},
	{"/orders/{id}", orderPage},
	{"/emails", emailsPage},
	{"/emails/{id}", emailPage},
	{"/emails/{id}/html", emailCopyPage},
}
