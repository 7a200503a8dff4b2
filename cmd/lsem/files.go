package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"lsem/internal/pipeline/driver"
)

// files opens the command's inputs, and sees that none of them is its output.
type files struct{ output string }

func (f *files) openProgram(path string) (*os.File, error) {
	if path == "-" {
		return os.Stdin, f.admit(os.Stdin)
	}
	return f.open(path)
}

func (f *files) open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cannot("read", path, err)
	}
	if err := f.admit(file); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

func (f *files) admit(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return cannot("read", file.Name(), errors.New("it is a directory, not a program"))
	}
	return f.spare(info)
}

// spare refuses an input that is also the output.
func (f *files) spare(input fs.FileInfo) error {
	if output, err := os.Stat(f.output); err == nil && input.Mode().IsRegular() && os.SameFile(input, output) {
		return fmt.Errorf("-o %s would overwrite the input file", f.output)
	}
	return nil
}

func (f *files) read(path string) ([]byte, error) {
	file, err := f.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return driver.ReadSource(file)
}

// cannot restates the system's error in terms of the path that the user gave. It keeps nil.
func cannot(verb, path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: verb, Path: path, Err: err}
}

// An output is where results go. For an ordinary file that is a draft beside it, which takes
// its place only once all has gone well.
type output struct {
	stdout io.Writer
	file   *os.File // nil if the results go to stdout
	name   string   // for messages
	target string   // the file that a draft replaces; "" if file is no draft
}

func createOutput(path string, stdout io.Writer) (*output, error) {
	if path == "" || path == "-" {
		return &output{stdout: stdout, name: "standard output"}, nil
	}
	old, err := os.Stat(path)
	if err == nil {
		// Opening shows whether the file may be written, which a renaming would not ask.
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil || !old.Mode().IsRegular() { // a device or a pipe cannot be replaced
			return &output{file: file, name: path}, cannot("write", path, err)
		}
		file.Close()
	}
	target := path
	if linked, err := filepath.EvalSymlinks(path); err == nil {
		target = linked
	}
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(target), ".lsem-"+rand.Text()), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, cannot("write", path, err)
	}
	if old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return &output{stdout, draft, path, target}, nil
}

func (o *output) Write(p []byte) (int, error) {
	to := o.stdout
	if o.file != nil {
		to = o.file
	}
	n, err := to.Write(p)
	return n, cannot("write", o.name, err)
}

// commit puts the results in place.
func (o *output) commit() error {
	if o.file == nil {
		return nil
	}
	if o.target != "" {
		_ = o.file.Sync() // so that a power cut leaves the old file or the new; some file systems cannot
	}
	err := o.file.Close()
	if o.target != "" {
		if err == nil {
			err = os.Rename(o.file.Name(), o.target)
		}
		if err != nil {
			os.Remove(o.file.Name())
		}
	}
	return cannot("write", o.name, err)
}

// abandon leaves the target as it was. So that nothing is lost, the draft goes to standard
// output. The command is already failing for a better reason than any error here.
func (o *output) abandon() {
	if o.target == "" {
		return
	}
	signal.Ignore(syscall.SIGPIPE) // which would end the process before the draft is removed
	if _, err := o.file.Seek(0, io.SeekStart); err == nil {
		_, _ = io.Copy(o.stdout, o.file)
	}
	o.file.Close()
	os.Remove(o.file.Name())
}
