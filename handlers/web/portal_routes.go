package web

// portalPages are what a customer sees once signed in, by their paths under /portal.
var portalPages = []route{
	{"", portalPage},
	{"/profile", profilePage},
	{"/files/{id}", downloadPage},
	{"/orders/{id}", orderReceiptPage},
	{"/subscriptions/{id}", ofOwn(oneSubscriptionPage)},
	{"/subscriptions/{id}/skip", ofOwn(skipPage)},
	{"/subscriptions/{id}/frequency", ofOwn(frequencyPage)},
	{"/subscriptions/{id}/frequency/review", ofOwn(reviewFrequency)},
	{"/subscriptions/{id}/add", ofOwn(addPage)},
	{"/subscriptions/{id}/add/review", ofOwn(reviewAddition)},
	{"/subscriptions/{id}/items/{item}", ofItem(itemPage)},
	{"/subscriptions/{id}/items/{item}/review", ofItem(reviewItem)},
	{"/subscriptions/{id}/items/{item}/remove", ofItem(reviewRemoval)},
	{"/subscriptions/{id}/again", ofOwn(reviewStartingAgain)},
	{"/subscriptions/{id}/payment", paymentPage},
	{"/sessions/{id}", toGatewayPage},
	{"/sessions/{id}/result", fromGatewayPage},
}
