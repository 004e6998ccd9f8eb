package web

import (
	"cmp"
	"html"
	"io"
	"net/http"
	"regexp"
	"strings"
)

// emailPolicy lets an email have its inline styles and its pictures. The sandbox keeps it from all else, also from the dashboard's own origin.
const emailPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src http: https:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'; " +
	"sandbox allow-popups allow-popups-to-escape-sandbox"

// answerWithEmail sends an email's HTML as a page for a frame. Its links open beside the dashboard.
func (v *visit) answerWithEmail(shown view) Served {
	header := v.writer.Header()
	header.Set("Content-Security-Policy", emailPolicy)
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Content-Type", "text/html; charset=utf-8")
	status := cmp.Or(shown.status, http.StatusOK)
	v.writer.WriteHeader(status)
	_, _ = io.WriteString(v.writer, strings.Replace(shown.email, "<head>", `<head><base target="_blank">`, 1)) // A browser that has left cannot be told.
	return Served{Status: status}
}

var bodyTag = regexp.MustCompile(`(?i)<body[^>]*>`)

// withNote puts a line for the merchant above an email.
func withNote(email, note string) string {
	if note == "" {
		return email
	}
	at := append(bodyTag.FindStringIndex(email), 0, 0)[1]
	return email[:at] + `<p role="status" style="margin:0 0 16px;padding:12px 16px;border-radius:8px;background:#fdf3d8;color:#5c4300">` + html.EscapeString(note) + "</p>" + email[at:]
}

// refusedEmail stands in the frame in place of an email that cannot be written or sent.
func refusedEmail(why string) view {
	const empty = `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Preview</title></head><body style="font:16px/1.5 system-ui,sans-serif"></body></html>`
	return view{email: withNote(empty, why), status: http.StatusUnprocessableEntity}
}
