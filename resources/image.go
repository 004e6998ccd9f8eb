package resources

import "rondo/resources/schema"

// ImagePath and an image's id are where that is served.
const ImagePath = "/images/"

// Image is a product's picture that was uploaded. It never changes, and goes when its product no longer shows it.
type Image struct {
	schema.Base
	MediaType string `db:"media_type"`
	// Content is in base64.
	Content string `db:"content"`
	SKUID   string `rel:"sku>skus" gone:"delete"`
}

// Images declares Image.
var Images = schema.Declare[*Image](schema.Kind{Type: "images", Indexes: []schema.Index{schema.By("sku_id")}})

// Kind implements schema.Record.
func (*Image) Kind() *schema.Kind { return Images }
