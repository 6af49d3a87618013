package upload

import (
	"bytes"
	"context"
	"crypto/md5"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"strings"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
)

// partSize is the least that S3 allows, so that a cut costs the least.
const partSize = 5 << 20

// A bucket is a store in S3. An object appears whole, but a folder cannot be
// renamed: a survey becomes one when its manifest arrives, which is sent last.
type bucket struct {
	ctx          context.Context
	core         *minio.Core
	transport    *http.Transport
	name, prefix string
	pacer        *pacer
}

func openS3(ctx context.Context, c Config, a address, p *pacer) (store, error) {
	secure := a.endpoint.Scheme == "https"
	transport, err := minio.DefaultTransport(secure)
	if err != nil {
		return nil, err
	}
	transport.DialContext = dial
	core, err := minio.NewCore(a.endpoint.Host, &minio.Options{
		Creds:  credentials.NewStaticV4(string(c.AccessKey), string(c.SecretKey), ""),
		Secure: secure, Region: c.Region, Transport: transport, MaxRetries: 2,
	})
	return bucket{ctx, core, transport, a.url.Host, a.url.Path, p}, err
}

func (b bucket) key(name string) string { return strings.TrimPrefix(path.Join(b.prefix, name), "/") }

func (b bucket) list(dir string) (entries []entry, err error) {
	prefix := strings.TrimPrefix(b.key(dir)+"/", "/")
	for object := range b.core.ListObjectsIter(b.ctx, b.name, minio.ListObjectsOptions{Prefix: prefix}) {
		if object.Err != nil {
			return nil, object.Err
		}
		name, isDir := strings.CutSuffix(strings.TrimPrefix(object.Key, prefix), "/")
		entries = append(entries, entry{name, object.Size, isDir})
	}
	return entries, b.ctx.Err() // a list that is cancelled just ends
}

func (b bucket) open(name string, offset int64) (io.ReadCloser, error) {
	var options minio.GetObjectOptions
	if offset > 0 {
		if err := options.SetRange(offset, 0); err != nil {
			return nil, err
		}
	}
	body, _, _, err := b.core.GetObject(b.ctx, b.name, b.key(name), options)
	if minio.ToErrorResponse(err).Code == "NoSuchKey" {
		err = fs.ErrNotExist
	}
	return b.pacer.reader(body, named(name, err))
}

// digests returns the MD5 that the server checks a request by, and the ETag that it will answer with.
func digests(data []byte) (header, etag string) {
	sum := md5.Sum(data)
	return base64.StdEncoding.EncodeToString(sum[:]), fmt.Sprintf("%x", sum)
}

func (b bucket) write(name string, data []byte) error { return b.put(name, data, false) }

func (b bucket) put(name string, data []byte, isNew bool) error {
	header, _ := digests(data)
	return conditionally(isNew, func(options minio.PutObjectOptions) error {
		_, err := b.core.PutObject(b.ctx, b.name, b.key(name), bytes.NewReader(data), int64(len(data)), header, contentOf(data).Sum, options)
		return err
	})
}

// conditionally has the server refuse a new object if another has taken its name, where the server can.
func conditionally(isNew bool, put func(minio.PutObjectOptions) error) error {
	plain := minio.PutObjectOptions{DisableContentSha256: true} // the sum is given, so the body need not be signed in chunks
	options := plain
	if isNew {
		options.SetMatchETagExcept("*")
	}
	err := put(options)
	switch minio.ToErrorResponse(err).StatusCode {
	case http.StatusNotImplemented:
		return put(plain)
	case http.StatusPreconditionFailed:
		return errOvertaken
	}
	return err
}

func (b bucket) deliver(folder string, parcels []parcel) error {
	for _, p := range parcels {
		name, put := path.Join(folder, p.name), b.putWhole
		if p.Size > partSize {
			put = b.putParts
		}
		err := p.undisturbed(b, folder)
		if err == nil {
			err = put(name, p)
		}
		// A request that is repeated after its answer was lost is overtaken by itself.
		if err == nil || errors.Is(err, errOvertaken) {
			if fault := check(b, name, p.content); err == nil || fault == nil {
				err = fault
			}
		}
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	return nil
}

func (b bucket) putWhole(name string, p parcel) error {
	var data bytes.Buffer
	if err := copyFrom(&data, p, 0); err != nil {
		return err
	}
	if contentOf(data.Bytes()) != p.content {
		return errMismatch
	}
	return b.put(name, data.Bytes(), p.isNew())
}

// putParts sends the parts that an unfinished upload of the object lacks.
func (b bucket) putParts(name string, p parcel) error {
	key := b.key(name)
	id, arrived, err := b.resume(key)
	if err != nil {
		return err
	}
	r, err := p.open(0)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }() // it was only read
	var parts []minio.CompletePart
	buffer := make([]byte, partSize)
	for offset := int64(0); offset < p.Size; offset += partSize {
		data, number := buffer[:min(partSize, p.Size-offset)], len(parts)+1
		if _, err := io.ReadFull(r, data); err != nil {
			return err
		}
		header, etag := digests(data)
		if arrived[number] != etag {
			part, err := b.core.PutObjectPart(b.ctx, b.name, key, id, number, bytes.NewReader(data), int64(len(data)),
				minio.PutObjectPartOptions{Md5Base64: header, Sha256Hex: contentOf(data).Sum, DisableContentSha256: true})
			if err != nil {
				return err
			}
			etag = part.ETag
		}
		parts = append(parts, minio.CompletePart{PartNumber: number, ETag: etag})
	}
	return conditionally(p.isNew(), func(options minio.PutObjectOptions) error {
		_, err := b.core.CompleteMultipartUpload(b.ctx, b.name, key, id, parts, options)
		return err
	})
}

// resume returns an unfinished upload with the ETags of its parts, or a new one.
func (b bucket) resume(key string) (id string, arrived map[int]string, err error) {
	// An account that may not list uploads can still begin again.
	unfinished, _ := b.core.ListMultipartUploads(b.ctx, b.name, key, "", "", "", 1000)
	for _, upload := range unfinished.Uploads {
		if upload.Key != key {
			continue
		}
		listing, err := b.core.ListObjectParts(b.ctx, b.name, key, upload.UploadID, 0, 1000)
		if errors.As(err, new(minio.ErrorResponse)) {
			continue
		}
		arrived = map[int]string{}
		for _, part := range listing.ObjectParts {
			arrived[part.PartNumber] = strings.Trim(part.ETag, `"`)
		}
		return upload.UploadID, arrived, err
	}
	id, err = b.core.NewMultipartUpload(b.ctx, b.name, key, minio.PutObjectOptions{})
	return id, nil, err
}

func (b bucket) Close() error {
	b.transport.CloseIdleConnections()
	return nil
}
