package tests

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"
	"testing"
)

func photo(t *testing.T, width, height int) []byte {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			picture.SetRGBA(x, y, color.RGBA{uint8(120 + 100*x/width), uint8(60 + 90*y/height), 40, 255})
		}
	}
	var file bytes.Buffer
	must(t, jpeg.Encode(&file, picture, nil))
	return file.Bytes()
}

// uploads posts a product's form with a file, and returns the status and the page.
func (k shopkeeper) uploads(path string, form url.Values, content []byte) webPage {
	var body, answer bytes.Buffer
	parts := multipart.NewWriter(&body)
	for name := range form {
		must(k.t, parts.WriteField(name, form.Get(name)))
	}
	file, err := parts.CreateFormFile("picture", "photo.jpg")
	must(k.t, err)
	_, err = file.Write(content)
	must(k.t, err)
	must(k.t, parts.Close())
	request, err := http.NewRequestWithContext(k.t.Context(), http.MethodPost, k.root+path, &body)
	must(k.t, err)
	request.Header.Set("Content-Type", parts.FormDataContentType())
	response, err := k.client.Do(request)
	must(k.t, err)
	defer func() { _ = response.Body.Close() }()
	_, err = answer.ReadFrom(response.Body)
	must(k.t, err)
	return webPage{status: response.StatusCode, body: answer.String()}
}

func TestAPictureIsServedUntilItsProductDropsIt(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k, anyone := s.shopkeeper(), newVisitor(t)
		form := k.fills("/products/new", "product", "name", "House roast", "price", "15")
		mentions(t, problemsOn(k.uploads("/products/new", form, []byte(`<svg xmlns="http://www.w3.org/2000/svg"/>`))), "Picture: must be a JPEG, PNG, GIF or WebP")
		page := k.uploads("/products/new", form, append(photo(t, 8, 8), make([]byte, 20<<20)...))
		mentions(t, problemsOn(page), "larger than the limit of 20 MB")
		mentions(t, page.body, `value="House roast"`)
		equal(t, "products after refusals", s.count("/api/skus"), 0)

		large := append(photo(t, 2800, 700), make([]byte, 6<<20)...)
		together(2, func(int) {
			equal(t, "the same form with a good file", k.uploads("/products/new", form, large).status, 200)
		})
		equal(t, "products", s.count("/api/skus"), 1)
		sku := s.One("/api/skus")
		path, first := "/products/"+sku.ID, sku.Text("image_url")
		mentions(t, first, s.url+"/images/")
		served := anyone.get(first)
		equal(t, "headers", []string{served.header.Get("Content-Type"), served.header.Get("X-Content-Type-Options"), served.header.Get("Cache-Control")},
			[]string{"image/jpeg", "nosniff", "public, max-age=31536000, immutable"})
		size, err := jpeg.DecodeConfig(strings.NewReader(served.body))
		must(t, err)
		equal(t, "its size", []int{size.Width, size.Height}, []int{1400, 350})

		k.saves(path, "product", "name", "Dark roast")
		equal(t, "after another edit", anyone.get(first).status, 200)
		for what, drop := range map[string]func(){
			"another upload": func() { k.uploads(path, k.fills(path, "product"), photo(t, 9, 9)) },
			"removing it":    func() { k.saves(path, "product", "no_picture", "true") },
			"the API":        func() { s.Update(sku, fields{"image_url": "https://shop.example.com/roast.jpg"}) },
		} {
			k.uploads(path, k.fills(path, "product"), photo(t, 8, 8))
			shown := s.fresh(sku).Text("image_url")
			equal(t, "before "+what, anyone.get(shown).status, 200)
			drop()
			equal(t, "after "+what, anyone.get(shown).status, 404)
		}
		k.uploads(path, k.fills(path, "product"), photo(t, 8, 8))
		last, dump := strings.TrimPrefix(s.fresh(sku).Text("image_url"), s.url), s.dir+"/shop.rondo"
		s.succeed("backup", dump)
		k.saves(path, "delete")
		equal(t, "after deleting the product", anyone.get(s.url+last).status, 404)

		restored := &site{t: t, dir: t.TempDir(), flags: []string{"--test-mode"}}
		restored.succeed("restore", dump)
		restored.start()
		equal(t, "in a restored shop", anyone.get(restored.url+last).status, 200)
	})
}
