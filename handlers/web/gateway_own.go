package web

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/schema"
)

// ownGatewayPage is that of an external gateway.
func ownGatewayPage(v *visit) view {
	g, found := recordOf[*resources.ExternalGateway](v)
	if !found {
		return v.missing("gateway")
	}
	f := v.form("gateway", cmp.Or(g.Name, "Your own gateway"), g).about("Rondo posts to these endpoints of yours, and signs each call with a secret.").
		asks("name", "Name", "Only you see it.").asks("authorize_url", "Authorize URL", "Asked to hold each order’s amount on the card.")
	f.last().Required = !v.TestMode && g.ID == ""
	f.asks("capture_url", "Capture URL", "Asked to take what is held.").asks("void_url", "Void URL", "Asked to let go of what is held.").
		asks("refund_url", "Refund URL", "Asked to give money back.").
		asks("partial_refunds", "It can refund part of an order", "Turn this on only if your refund endpoint goes by the amount that it is sent.").
		asks("session_url", "Session URL", "Asked for a page where a customer pays or adds a card. The signup link needs it.")
	var controls []*form
	if g.ID == "" {
		withCardMethod(f, g)
	} else {
		f.about(f.About + " Your gateway can report to " + v.origin() + resources.CallbackPath + g.ID)
		controls = v.secretControls(g, &g.Rotation, "Calls are signed with both secrets for a while, so that you have time to give your endpoints the new one.")
	}
	f.fold("Tokens, totals and limits", g.TokenURL != "" || g.SetsTotal).
		asks("token_url", "Token URL", "Asked to exchange a card’s token for one that lasts.").
		asks("sets_total", "It prices each order itself", "The authorize endpoint answers with what it has charged.").
		asks("max_concurrency", "Most payments at once", "").asks("max_payments_per_second", "Most payments each second", "")
	shown := v.recordPage(f, "/settings", fact{Text: "Payments", Href: paymentsPath}, "", controls...)
	if g.ID == "" {
		f.says("The gateway is added. Its signing secret is at the foot of this page.").opens(gatewaysPath)
	}
	return shown
}

// secretControls offer to replace a record's secret, and to end the overlap of one that has been replaced.
func (v *visit) secretControls(record schema.Record, rotation *resources.Rotation, about string) []*form {
	replace := v.trigger("_rotate_secret", "Replace secret", record).about(about).says("The secret is replaced.").
		asks("_overlap_hours", "Hours to keep the old secret", "Leave it empty for 24. With 0, it stops at once.")
	if rotation.Overlapping(v.site.RealTime()) == "" {
		return []*form{replace}
	}
	return []*form{replace, v.form("end_overlap", "Drop old secret", record).set("_overlap_hours", int64(0)).
		about("It works until " + v.moment(rotation.PreviousUntil) + ", unless you drop it now.").says("The old secret is dropped.")}
}
