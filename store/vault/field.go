package vault

import (
	"encoding/json"
	"slices"
	"strings"

	"rondo/resources/schema"
)

// rewrite returns the value of a secret field with each of its secrets passed through a function. If none changes, so does no byte of it.
func rewrite(f *schema.Field, value string, pass func(string) (string, error)) (string, error) {
	if f.Type == schema.String {
		return pass(value)
	}
	decoder := json.NewDecoder(strings.NewReader(value))
	decoder.UseNumber()
	var document any
	if err := decoder.Decode(&document); err != nil {
		return "", err
	}
	objects, isList := document.([]any)
	if !isList {
		objects = []any{document}
	}
	changed := false
	for _, each := range objects {
		object, _ := each.(map[string]any)
		for name, member := range object {
			secret, isText := member.(string)
			if !isText || !slices.Contains(f.Secret, name) {
				continue
			}
			passed, err := pass(secret)
			if err != nil {
				return "", err
			}
			object[name], changed = passed, changed || passed != secret
		}
	}
	if !changed {
		return value, nil
	}
	text, err := json.Marshal(document)
	return string(text), err
}

// Exposed returns the fields of a record, as a store without a vault gives it, that have a secret which is not sealed with a key.
func Exposed(record schema.Record, keyID string) (names []string) {
	for _, f := range record.Kind().Secrets {
		value, exposed := f.Get(record), false
		if text, isSet := value.(string); isSet {
			_, _ = rewrite(f, text, func(secret string) (string, error) { // A record that has been read is valid.
				id, _ := split(secret)
				exposed = exposed || secret != "" && id != keyID
				return secret, nil
			})
		}
		if exposed {
			names = append(names, f.Name)
		}
	}
	return names
}
