package web

// dailyPages are those of a day's work, which support staff can do too.
var dailyPages = []route{
	{"/subscriptions", subscriptionsPage},
	{"/subscriptions.csv", subscriptionsFile},
	{"/subscriptions/{id}", subscriptionPage},
	{"/customers/{id}/export", customerFile},
	{"/bulk", confirmBulkPage},
	{"/bulk/{id}", bulkPage},
	{"/activity", activityPage},
	{"/orders", ordersPage},
	{"/orders/{id}", orderPage},
	{"/emails", emailsPage},
}
