package catalogue

import (
	"encoding/base64"
	"strings"

	"rondo/resources"
	"rondo/resources/picture"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// showImage stores a picture as a SKU's own.
func showImage(c *change.Change, sku *resources.SKU, p picture.Picture, origin string) {
	image := &resources.Image{SKUID: sku.ID, MediaType: p.MediaType, Content: base64.StdEncoding.EncodeToString(p.Content)}
	c.Insert(image)
	sku.ImageURL = origin + resources.ImagePath + image.ID
}

// dropOldImages deletes the uploads that a SKU has stopped showing. One whose address only names another host stays.
func dropOldImages(c *change.Change, sku *resources.SKU) {
	if !c.Changed(sku, "image_url") {
		return
	}
	for _, image := range unit.All[*resources.Image](c, "sku_id", sku.ID) {
		if !strings.Contains(sku.ImageURL, resources.ImagePath+image.ID) {
			c.Delete(image)
		}
	}
}
