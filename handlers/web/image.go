package web

import (
	"net/http"
	"strconv"

	"github.com/gorilla/mux"

	"rondo/resources/picture"
	"rondo/resources/problem"
	"rondo/service/memory"
)

// maxPicturePost is well above the limit of a picture, so that a form with too large a one still comes back as it was typed.
const maxPicturePost = 5 * picture.MaxUpload

var errPictureTooLarge = problem.New(problem.TooLarge, "the picture %v", picture.ErrTooLarge)

// serveImage needs no sign-in, as storefronts and emails show these pictures. An image never changes, so a browser can keep it.
func (s *site) serveImage(w http.ResponseWriter, r *http.Request) Served {
	header := w.Header()
	header.Set("X-Content-Type-Options", "nosniff")
	refuse := func(status int, fault error) Served {
		http.Error(w, http.StatusText(status), status)
		return Served{Status: status, Fault: fault}
	}
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		header.Set("Allow", "GET, HEAD")
		return refuse(http.StatusMethodNotAllowed, nil)
	}
	if !uploadedImage.MatchString(r.URL.Path) {
		return refuse(http.StatusNotFound, nil)
	}
	image, err := s.Service.Image(r.Context(), mux.Vars(r)["id"])
	if err == nil {
		err = memory.Of(r.Context()).Send(len(image.Content))
	}
	if problems := problem.Of(err); problems != nil {
		return refuse(statusOf(problems), nil)
	}
	if err != nil {
		return refuse(http.StatusServiceUnavailable, err)
	}
	header.Set("Content-Type", image.MediaType)
	header.Set("Content-Length", strconv.Itoa(len(image.Content)))
	header.Set("Content-Security-Policy", "default-src 'none'")
	header.Set("Cache-Control", "public, max-age=31536000, immutable")
	_, _ = w.Write(image.Content) // A browser that has left cannot be told.
	return Served{Status: http.StatusOK}
}
