// Package picture turns an uploaded file into a picture that is small enough to store, and to show on a phone.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"net/http"
)

const (
	// MaxUpload is the bytes of the largest file that is taken.
	MaxUpload = 20 << 20
	// MaxStored is the bytes of the largest that is kept.
	MaxStored = 2 << 20
	// maxSide is the most pixels across a picture that has been scaled down.
	maxSide = 1400
)

// maxMegapixels bounds the memory that decoding takes, for each type that is decoded.
var maxMegapixels = map[string]int{"image/jpeg": 26, "image/png": 16}

// ErrTooLarge is the refusal of a file of more than MaxUpload.
var ErrTooLarge = fmt.Errorf("is larger than the limit of %d MB; choose a smaller one", MaxUpload>>20)

var errDamaged = errors.New("is damaged, or was not sent whole; choose it again")

// Picture is a file that a browser can show.
type Picture struct {
	MediaType string
	Content   []byte
}

// File is an upload that has been recognised by its content.
type File struct {
	content   *io.SectionReader
	mediaType string
	size      image.Config
}

// Open says why a file cannot be a picture, without decoding it.
func Open(content *io.SectionReader) (File, error) {
	f := File{content: content}
	if content.Size() > MaxUpload {
		return f, ErrTooLarge
	}
	f.mediaType = http.DetectContentType(f.start(512))
	switch f.mediaType {
	case "image/gif", "image/webp":
		if content.Size() > MaxStored {
			return f, fmt.Errorf("can be up to %d MB as a GIF or a WebP; save it as a JPEG", MaxStored>>20)
		}
		if _, err := gif.DecodeConfig(f.reader()); err != nil && f.mediaType == "image/gif" {
			return f, errDamaged
		}
		return f, nil
	case "image/jpeg", "image/png":
	default:
		return f, errors.New("must be a JPEG, PNG, GIF or WebP file")
	}
	var err error
	f.size, _, err = image.DecodeConfig(f.reader())
	if err != nil || f.pixels() == 0 {
		return f, errDamaged
	}
	if most := maxMegapixels[f.mediaType]; f.pixels() > most*1_000_000 {
		return f, fmt.Errorf("has more than %d megapixels; choose a smaller one", most)
	}
	return f, nil
}

func (f File) reader() io.Reader { return io.NewSectionReader(f.content, 0, f.content.Size()) }
func (f File) pixels() int       { return f.size.Width * f.size.Height }

// start returns the first bytes, or as many as can be read.
func (f File) start(most int64) []byte {
	start, _ := io.ReadAll(io.LimitReader(f.reader(), most))
	return start
}

// Memory is about the bytes that Fit takes.
func (f File) Memory() int { return 8*f.pixels() + int(f.content.Size()) }

// Fit returns the picture to store. A JPEG is always written afresh, which leaves out where and when it was taken.
func (f File) Fit() (Picture, error) {
	if f.pixels() == 0 {
		return f.asItIs()
	}
	whole, _, err := image.Decode(f.reader())
	if err != nil {
		return Picture{}, errDamaged
	}
	factor := (max(f.size.Width, f.size.Height) + maxSide - 1) / maxSide
	if f.mediaType == "image/png" && factor == 1 && f.content.Size() <= MaxStored/4 {
		return f.asItIs()
	}
	for turn := orientation(f.start(256 << 10)); ; factor++ {
		fitted, err := encode(upright(shrink(whole, factor), turn))
		if err != nil || len(fitted.Content) <= MaxStored {
			return fitted, err
		}
	}
}

func (f File) asItIs() (Picture, error) {
	content, err := io.ReadAll(f.reader())
	return Picture{f.mediaType, content}, err
}

func encode(small *image.RGBA) (Picture, error) {
	var out bytes.Buffer
	if small.Opaque() {
		err := jpeg.Encode(&out, small, &jpeg.Options{Quality: 85})
		return Picture{"image/jpeg", out.Bytes()}, err
	}
	err := png.Encode(&out, small)
	return Picture{"image/png", out.Bytes()}, err
}
