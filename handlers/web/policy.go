package web

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// imagePath starts the address of each picture that was uploaded.
const imagePath = "/images/"

var plainOrigin = regexp.MustCompile(`^https?://[\w.-]+(:\d+)?$`)

// originOf returns the origin of a URL, or "" if it has a character that would mean something in a header.
func originOf(text string) string {
	if u, err := url.Parse(text); err == nil && plainOrigin.MatchString(u.Scheme+"://"+u.Host) {
		return u.Scheme + "://" + u.Host
	}
	return ""
}

var uploadedImage = regexp.MustCompile(imagePath + `[A-Za-z]{26}$`)

// picture lets the page show a picture that the merchant has chosen, and returns its address. One that was uploaded is found whatever the server's name was then.
func (v *visit) picture(address string) string {
	if own := uploadedImage.FindString(address); own != "" {
		return own
	}
	if origin := originOf(address); origin != "" && !slices.Contains(v.pictures, origin) {
		v.pictures = append(v.pictures, origin)
	}
	return address
}

// secure allows no script but Rondo's own, and nothing from elsewhere but the merchant's pictures.
func (v *visit) secure() {
	v.Logo = v.picture(v.Shop.LogoURL)
	policy := []string{
		"default-src 'none'", "style-src 'self' 'nonce-" + v.Nonce + "'", "script-src 'nonce-" + v.Nonce + "'",
		strings.Join(append([]string{"img-src 'self'"}, v.pictures...), " "), "base-uri 'none'",
	}
	if !v.leadsAway {
		policy = append(policy, "form-action 'self'")
	}
	if v.showsEmail {
		policy = append(policy, "frame-src 'self'")
	}
	if !v.Framed {
		policy = append(policy, "frame-ancestors 'none'")
	}
	header := v.writer.Header()
	header.Set("Content-Security-Policy", strings.Join(policy, "; "))
	header.Set("Referrer-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "no-store")
}
