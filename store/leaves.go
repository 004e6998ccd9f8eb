package store

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Leaves names each scalar of a JSON text together with its path, where all
// positions in an array count as one. One document holds another if it has all
// of its leaves. This gives both stores one meaning of containment, and keeps
// a user's keys out of either query language.
func Leaves(text string) []string {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var value any
	if decoder.Decode(&value) != nil {
		return nil
	}
	leaves := appendLeaves(nil, "", value)
	slices.Sort(leaves)
	return slices.Compact(leaves)
}

func appendLeaves(leaves []string, path string, value any) []string {
	switch v := value.(type) {
	case map[string]any:
		leaves = append(leaves, digest(path+"{}"))
		for key, member := range v {
			leaves = appendLeaves(leaves, digest(path+strconv.Quote(key)), member)
		}
	case []any:
		leaves = append(leaves, digest(path+"[]"))
		for _, member := range v {
			leaves = appendLeaves(leaves, digest(path+"*"), member)
		}
	case json.Number:
		leaves = append(leaves, digest(path+"#"+trimZeros(v.String())))
	default:
		leaves = append(leaves, digest(fmt.Sprintf("%s=%#v", path, v)))
	}
	return leaves
}

// trimZeros makes 2.50 the same number as 2.5, and 2.0 as 2.
func trimZeros(number string) string {
	if strings.Contains(number, ".") && !strings.ContainsAny(number, "eE") {
		return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
	}
	return number
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.RawURLEncoding.EncodeToString(sum[:9])
}
