package handlers

import (
	"errors"
	"mime"
	"net/http"
	"net/url"
	"strings"

	"rondo/resources/problem"
	"rondo/service/auth"
)

func (s *server) token(r *http.Request) (reply, error) {
	form, err := readForm(r)
	if err == nil && s.clientOf(r, form).Secret == "" {
		err = s.limit(s.addressOf(r))
	}
	if err != nil {
		return oauthRefusal(r, err)
	}
	token, err := s.Service.Auth.Grant(r.Context(), auth.Request{
		Client: s.clientOf(r, form), GrantType: form.Get("grant_type"), Scope: form.Get("scope"),
		Username: form.Get("username"), Password: form.Get("password"),
		RefreshToken: form.Get("refresh_token"), Assertion: form.Get("assertion"),
	})
	if err != nil {
		return oauthRefusal(r, err)
	}
	return plainJSON(token)
}

func (s *server) revoke(r *http.Request) (reply, error) {
	form, err := readForm(r)
	if err == nil && form.Get("token") == "" {
		err = auth.Refuse("invalid_request", "token is missing")
	}
	if err == nil {
		err = s.Service.Auth.Revoke(r.Context(), s.clientOf(r, form), form.Get("token"))
	}
	if err != nil {
		return oauthRefusal(r, err)
	}
	return plainJSON(struct{}{})
}

func (s *server) publicKeys(r *http.Request) (reply, error) {
	keys, err := s.Service.Auth.ReadPublicKeys(r.Context())
	if err != nil {
		return reply{}, err
	}
	return plainJSON(map[string]any{"keys": keys})
}

// readForm reads a form or a JSON object. A body that starts with a brace is JSON whatever its type says, as curl -d sends it.
func readForm(r *http.Request) (url.Values, error) {
	body, err := readBody(r)
	if err != nil {
		return nil, err
	}
	media, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if !isJSON(media) && (len(body) == 0 || body[0] != '{') {
		form, err := url.ParseQuery(string(body))
		if err != nil {
			return nil, problem.New(problem.BadRequest, "the body is neither a form nor JSON")
		}
		return form, nil
	}
	members, err := parseObject(body)
	form := url.Values{}
	for name := range members {
		form.Set(name, members.text(name))
	}
	return form, err
}

func (s *server) clientOf(r *http.Request, form url.Values) auth.Client {
	client := auth.Client{ID: form.Get("client_id"), Secret: form.Get("client_secret")}
	if id, secret, ok := r.BasicAuth(); ok {
		client.ID, client.Secret = formDecoded(id), formDecoded(secret)
	}
	client.Address = s.addressOf(r)
	return client
}

// formDecoded undoes the percent-encoding that RFC 6749 asks for in HTTP Basic.
// It leaves a plus sign alone, because most clients encode nothing.
func formDecoded(text string) string {
	if decoded, err := url.PathUnescape(text); err == nil {
		return decoded
	}
	return text
}

// oauthRefusal carries both forms of error: js-auth looks for errors, and other OAuth clients for error.
func oauthRefusal(r *http.Request, err error) (reply, error) {
	problems := problem.Of(err)
	if problems == nil {
		return reply{}, err
	}
	document := errorDocument{Error: "invalid_request", Description: problems[0].Detail}
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok {
		document.Error = refusal.Reason
	} else if problems[0].Code == problem.TooManyRequests {
		document.Error = "slow_down"
	}
	answer := refusalWith(document, nil, problems).with("Content-Type", "application/json")
	// Only a client that tried Basic is challenged with it, because a browser meets that challenge with a password dialog.
	scheme, _, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if answer.status == http.StatusUnauthorized && strings.EqualFold(scheme, "Basic") {
		answer = answer.with("WWW-Authenticate", `Basic realm="Rondo"`)
	}
	return answer, nil
}
