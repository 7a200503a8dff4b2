package lsp

import (
	"bytes"
	"io/fs"
	"slices"
	"sync"
)

// A reading gives the driver files and folders, and remembers what it gave.
type reading struct {
	from *workspace

	mutex     sync.Mutex    // a stage that has passed a limit may still be reading
	unchanged []func() bool // one for each file and folder
}

func (r *reading) note(unchanged func() bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.unchanged = append(r.unchanged, unchanged)
}

// holds reports whether all would be read the same again.
func (r *reading) holds() bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return !slices.ContainsFunc(r.unchanged, func(unchanged func() bool) bool { return !unchanged() })
}

func (r *reading) file(path string) ([]byte, error) {
	data, err := r.from.readFile(path)
	r.note(func() bool {
		now, failure := r.from.readFile(path)
		return bytes.Equal(now, data) && (failure == nil) == (err == nil)
	})
	return data, err
}

// folder lists only .sem files, which is all that the driver looks for.
func (r *reading) folder(path string) (entries []fs.DirEntry, _ error) {
	names := r.from.semanticsIn(path)
	r.note(func() bool { return slices.Equal(r.from.semanticsIn(path), names) })
	for _, name := range names {
		entries = append(entries, entry(name))
	}
	return entries, nil
}

// An entry is the name of a file that need not be on disk.
type entry string

func (e entry) Name() string             { return string(e) }
func (entry) IsDir() bool                { return false }
func (entry) Type() fs.FileMode          { return 0 }
func (entry) Info() (fs.FileInfo, error) { return nil, fs.ErrInvalid }
