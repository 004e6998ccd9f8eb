package web

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"maps"
	"mime/multipart"
	"net/url"
	"os"
	"runtime"
	"slices"

	"rondo/resources/problem"
	"rondo/service/sheet"
)

const (
	// ImportPath is the page that takes the largest post.
	ImportPath = "/admin/import"
	// MaxImportPost is what that post may have in memory: a new file, and the one before it.
	MaxImportPost = maxPost + 2*maxCarried
	// maxCarried is the most that a form carries from the preview to the import, so that no server has to keep it. More goes to disk.
	maxCarried = 4 << 20
	// maxUploads has room for a file, and for its customers.
	maxUploads = MaxImportPost + 2*sheet.MaxTextBytes
)

var errUploadTooLarge = problem.New(problem.TooLarge, "the file is larger than the limit of %d MiB; split it", sheet.MaxTextBytes>>20)

// upload is a file that has been sent. The zero one is none.
type upload struct {
	Name string
	// whole is the name before it was shortened.
	whole string
	// content is nil for one on disk.
	content []byte
	disk    *io.SectionReader
	digest  [sha256.Size]byte
}

func (u upload) reader() *io.SectionReader {
	if u.disk != nil {
		return u.disk
	}
	return io.NewSectionReader(bytes.NewReader(u.content), 0, int64(len(u.content)))
}

// Encoded is the file as a form carries it.
func (u upload) Encoded() string { return base64.StdEncoding.EncodeToString(u.content) }

// uploadDigests tells a post's files from any others.
func (v *visit) uploadDigests() string {
	var digests string
	for _, name := range slices.Sorted(maps.Keys(v.uploads)) {
		digests += fmt.Sprintf("%s=%x ", name, v.uploads[name].digest)
	}
	return digests
}

// readUploads reads a multipart post as it arrives, so that a large file is never in memory.
func (v *visit) readUploads() error {
	parts, err := v.MultipartReader()
	v.PostForm, v.uploads = url.Values{}, map[string]upload{}
	for room := int64(MaxImportPost); err == nil; {
		var part *multipart.Part
		part, err = parts.NextPart()
		switch {
		case err == io.EOF: //nolint:errorlint // A post that is cut off gives one that wraps it.
			return nil
		case err != nil:
		case part.FileName() != "" && (part.FormName() == "file" || part.FormName() == "customers" || part.FormName() == "picture"):
			v.uploads[part.FormName()], err = receive(part)
		default:
			var text []byte
			text, err = io.ReadAll(io.LimitReader(part, room))
			v.PostForm.Add(part.FormName(), string(text))
			const besidesText = 100
			room -= int64(besidesText + len(part.FormName()) + len(text))
			if room <= 0 {
				return problem.New(problem.TooLarge, "the form is too large; choose the file again")
			}
		}
	}
	return err
}

func receive(part *multipart.Part) (upload, error) {
	digest := sha256.New()
	from := io.TeeReader(io.LimitReader(part, sheet.MaxTextBytes+1), digest)
	content, err := io.ReadAll(io.LimitReader(from, maxCarried+1))
	u := upload{Name: problem.Clip(part.FileName()), whole: part.FileName(), content: content}
	if err == nil && len(content) > maxCarried {
		u.content = nil
		u.disk, err = spool(io.MultiReader(bytes.NewReader(content), from))
	}
	digest.Sum(u.digest[:0])
	return u, err
}

// spool writes to a temporary file, which goes once nothing refers to it.
func spool(from io.Reader) (*io.SectionReader, error) {
	noRoom := problem.New(problem.Unavailable, "the server has no room for the file in its temporary folder; for an import, use the command rondo import")
	file, err := os.CreateTemp("", "rondo-import-")
	if err != nil {
		return nil, noRoom
	}
	nameless := os.Remove(file.Name()) == nil // Where an open file can lose its name, a crash leaves nothing behind.
	discard := func(file *os.File) {
		_ = file.Close()
		if !nameless {
			_ = os.Remove(file.Name())
		}
	}
	size, err := io.Copy(file, from)
	if _, unwritten := errors.AsType[*os.PathError](err); unwritten {
		err = noRoom
	} else if size > sheet.MaxTextBytes {
		err = errUploadTooLarge
	}
	if err != nil {
		discard(file)
		return nil, err
	}
	content := io.NewSectionReader(file, 0, size)
	runtime.AddCleanup(content, discard, file)
	return content, nil
}

// importFiles are the files of one import.
type importFiles struct{ File, Customers upload }

// Carried reports whether they are small enough to go in the form.
func (f importFiles) Carried() bool {
	return f.File.reader().Size()+f.Customers.reader().Size() <= maxCarried
}

// importFiles returns each file that has just been sent, and else the one from before.
func (v *visit) importFiles() (importFiles, error) {
	var kept *importJob
	if id := v.PostForm.Get("kept"); id != "" {
		kept = v.site.imports.find(id, v.Token)
	}
	var files importFiles
	if kept != nil {
		files = kept.files
	}
	for name, into := range map[string]*upload{"file": &files.File, "customers": &files.Customers} {
		switch sent, before := v.uploads[name], v.PostForm.Get(name+"_name"); {
		case sent.Name != "":
			*into = sent
		case before == "" || kept != nil:
		case v.PostForm.Has("kept"):
			return importFiles{}, errImportGone
		default:
			content, _ := base64.StdEncoding.DecodeString(v.PostForm.Get(name + "_content")) // A broken one reads as a bad file.
			*into = upload{Name: before, content: content, digest: sha256.Sum256(content)}
		}
	}
	return files, nil
}
