package subscriptions

import (
	"encoding/base64"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveFile stores a new file's content, in parts.
func SaveFile(c *change.Change, file *resources.File, edit change.Edit) error {
	s := unit.Get[*resources.Subscription](c, file.SubscriptionID)
	switch {
	case !edit.Creates() && edit.Mentions("content"):
		return problem.Invalid("content", "cannot be changed; add another file, and delete this one")
	case !edit.Creates():
		return nil
	case s == nil:
		return change.NotFound(resources.Subscriptions, file.SubscriptionID)
	}
	content, err := base64.StdEncoding.DecodeString(file.Content)
	switch {
	case err != nil:
		return problem.Invalid("content", "must be the file in base64")
	case len(content) == 0:
		return problem.Invalid("content", "can't be empty")
	case len(content) > resources.MaxFileBytes:
		return problem.Invalid("content", "is larger than the limit of %d MiB", resources.MaxFileBytes>>20)
	}
	if refusal := unit.Get[*resources.Customer](c, s.CustomerID).CheckStaying("order_subscription"); refusal != nil {
		return refusal
	}
	c.Touch(s) // Deleting it, or erasing its customer, must find the file.
	file.Bytes, file.Content = int64(len(content)), ""
	for i, part := range slices.Collect(slices.Chunk(content, resources.FilePartBytes)) {
		c.Insert(&resources.FilePart{FileID: file.ID, Position: int64(i + 1), Content: base64.StdEncoding.EncodeToString(part)})
	}
	return nil
}
