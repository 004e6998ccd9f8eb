package handlers

import (
	"net/http"
	"strings"

	"rondo/handlers/web"
	"rondo/resources"
)

// maxFileBody has room for the largest file in base64.
const maxFileBody = 14 << 20

// bodyLimit is the most bytes that a request to the API may send. Only a caller who may add a file gets as far as reading one.
func bodyLimit(r *http.Request) int {
	if r.Method == http.MethodPost && strings.HasPrefix(r.URL.Path, "/api/") && strings.HasSuffix(r.URL.Path, "/"+resources.Files.Type) {
		return maxFileBody
	}
	return maxBody
}

// download answers with a file whatever the Accept header says.
func (s *server) download(r *http.Request) (reply, error) {
	r.Header.Del("Accept")
	return s.api(resources.Files, func(c *call) (reply, error) {
		file, write, err := s.Service.Download(r.Context(), c.who, c.id)
		if err != nil {
			return reply{}, err
		}
		answer := reply{status: http.StatusOK, stream: write}
		for name, value := range web.DownloadHeaders(file) {
			answer = answer.with(name, value)
		}
		return answer, nil
	})(r)
}
