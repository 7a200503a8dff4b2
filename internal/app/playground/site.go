package playground

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"lsem/internal/app/playground/views"
)

// A Site is what the static site has besides the page.
type Site struct {
	Engine  []byte // package engine, compiled to WebAssembly
	Support []byte // wasm_exec.js, of the Go that compiled it
	Course  fs.FS  // languages and exercises for the menus, or nil
}

// sitePolicy is the server's, with leave to compile WebAssembly. A page cannot itself forbid frames.
func sitePolicy() string {
	return strings.NewReplacer("script-src 'self'", "script-src 'self' 'wasm-unsafe-eval'", "frame-ancestors 'none'; ", "").Replace(policy) +
		" 'nonce-" + siteNonce + "'"
}

const (
	siteNonce = "editor"
	// The engine is compressed here, since few hosts would. With the usual ending .gz, some would unpack it.
	engineFile  = "site/engine.wasm.gzip"
	offlineFile = "offline.js"
)

// Files gives the site's files by their paths, which refer to one another only relatively.
func (s Site) Files() (map[string][]byte, error) {
	catalog, err := views.ReadCatalog(s.Course)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{engineFile: compressed(s.Engine), "site/wasm_exec.js": s.Support}
	if files[strings.TrimPrefix(catalogRoute, "GET /")], err = json.Marshal(catalog); err != nil {
		return nil, err
	}
	err = fs.WalkDir(pageFiles, "page", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasSuffix(name, ".d.ts") {
			files[strings.TrimPrefix(name, "page/")], err = pageFiles.ReadFile(name)
		}
		return err
	})
	head := fmt.Sprintf(`<meta http-equiv="Content-Security-Policy" content="%s">`+"\n"+`  <meta name="engine-bytes" content="%d">`,
		sitePolicy(), len(files[engineFile]))
	files["index.html"] = fillPage(files["index.html"], siteNonce, head)
	files[offlineFile] = append(manifest(files), files[offlineFile]...)
	return files, err
}

func compressed(data []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // the level is valid, and a Buffer takes everything
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}

// manifest tells the service worker what to keep. Its version changes with any file, and so browsers fetch a new site.
func manifest(files map[string][]byte) []byte {
	names, digest := slices.Sorted(maps.Keys(files)), sha256.New()
	for _, name := range names {
		fmt.Fprintln(digest, name, len(files[name]))
		digest.Write(files[name])
	}
	list, _ := json.Marshal(names) // strings cannot fail
	return fmt.Appendf(nil, "const manifest = { version: \"%.8x\", files: %s };\n", digest.Sum(nil), list)
}
