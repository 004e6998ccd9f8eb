package web

import (
	"net/url"
	"slices"

	"rondo/resources"
	"rondo/service"
)

// subscriptionPath returns the address of a subscription in the portal, or of a page under it, such as "/skip".
func subscriptionPath(id, page string) string {
	return portal.Root + "/subscriptions/" + url.PathEscape(id) + page
}

// ownSubscription returns the one that the page's address names, or nil if the portal does not show it.
func (v *visit) ownSubscription() *resources.Subscription {
	s := get[*resources.Subscription](v, v.id())
	if s == nil || s.Status == resources.Draft || isHidden(v.terms(s)) {
		return nil
	}
	return s
}

// isHidden reports whether all of a subscription's items are on plans that the portal does not show.
func isHidden(terms service.Terms) bool {
	return len(terms.Items) > 0 && !slices.ContainsFunc(terms.Items, func(item service.Shown) bool { return !item.Hidden })
}

// changed leads back to the portal, which then shows the portal_update_message of the subscription's plans below the notice.
func changed(subscriptionID, notice string) outcome {
	return outcome{To: portal.Root + "?changed=" + url.QueryEscape(subscriptionID), Notice: notice}
}
