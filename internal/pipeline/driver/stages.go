package driver

import (
	"context"
	"io"
	"sync"

	"lsem/backend"
	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/prelude"
	"lsem/reducer"
	"lsem/sem"
)

// stages are the forms that a program takes. Each is computed at its first call, from those above it.
type stages struct {
	file        func() (*source.File, error)
	tree        func() (*tree.Tree, error)
	checkedTree func() (*tree.Tree, error) // its warnings have been reported
	term        func() (*lterm.Program, error)
	closedTerm  func() (*lterm.Program, error)
	core        func() (*core.Program, error)
	assembly    func() (backend.Assembly, error)
}

// asBefore is the growth of a stage that makes too little to be worth a collection before it.
const asBefore host.Growth = 0

// connect makes all the stages after the file anew, and so lets go of their results.
func (j *job) connect() {
	j.tree = stage(j, "parse", host.Seldom, j.file, j.parse)
	j.checkedTree = stage(j, "check", asBefore, j.tree, j.checkTree)
	if j.Language == Lambda {
		j.term = stage(j, "parse", host.Seldom, j.file, j.parseTerm)
	} else {
		j.term = stage(j, "denote", host.Never, j.checkedTree, j.denote)
	}
	j.closedTerm = sync.OnceValues(j.requireClosed)
	j.core = stage(j, "normalise", host.Seldom, j.closedTerm, j.normalize)
	j.assembly = stage(j, "compile", host.Often, j.core, j.compile)
}

// stage is the lazy result of applying step to the previous stage. The verb names its time.
// A step does its work under host.Watch, so that none need know of the limits.
func stage[From, To any](j *job, verb string, growth host.Growth, previous func() (From, error), step func(From) (To, error)) func() (To, error) {
	return sync.OnceValues(func() (none To, _ error) {
		if j.Alone && !j.staging {
			j.staging = true
			defer func() { j.host.EndStages(); j.staging = false }()
		}
		from, err := previous()
		if err != nil {
			return none, err
		}
		if j.lastAction {
			previous = nil
			j.connect()
		}
		defer j.timing(verb)()
		if j.Alone && growth != asBefore {
			j.host.StartStage(growth)
		}
		return step(from)
	})
}

// ReadSource reads no more of a file than it takes to tell that it is too large.
func ReadSource(r io.Reader) ([]byte, error) {
	return io.ReadAll(io.LimitReader(r, source.MaxSize+1))
}

func (j *job) decode() (*source.File, error) {
	if j.Source == nil {
		return nil, &usageError{message: "no program: name a file, or - for standard input"}
	}
	data, err := ReadSource(host.Interruptible(j.ctx, j.Source))
	if err != nil {
		return nil, err
	}
	return source.Decode(j.Name, data)
}

func (j *job) parse(file *source.File) (*tree.Tree, error) {
	return host.Watch(j.host, "parsing the program", func(context.Context) (*tree.Tree, error) {
		t, err := j.semantics.ParseProgram(file, grammar.Options{Args: j.Args, Main: j.Main})
		return t, suspectLanguage(err, j.Language)
	})
}

func (j *job) checkTree(t *tree.Tree) (*tree.Tree, error) {
	found, err := host.Watch(j.host, "checking the program", func(context.Context) (source.Diagnostics, error) {
		return sem.Check(j.semantics, t.Root), nil
	})
	if err != nil {
		return nil, err
	}
	complaints, err := j.complaints(t.Root)
	if err != nil {
		return nil, err
	}
	found = append(found, complaints...)
	refused := false
	for _, d := range found {
		if j.wants("check") && j.traits().StrictWarnings {
			d.Warning = false
		}
		if !d.Warning && d.Pos.IsValid() && d.Pos.File != t.Root.Pos.File { // in an argument of the command line
			return nil, &usageError{message: d.Pos.File.Name + ", " + source.Quote(d.Pos.File.Text) + ": " + d.Message, hint: d.Hint}
		}
		refused = refused || !d.Warning
	}
	if refused {
		return nil, found
	}
	j.report(abridge(found))
	return t, nil
}

func (j *job) denote(t *tree.Tree) (*lterm.Program, error) { return j.denoteWith(t, sem.Options{}) }

func (j *job) denoteWith(t *tree.Tree, options sem.Options) (*lterm.Program, error) {
	root := t.Root
	if t.AtLaunch != nil && j.wants("mips") && !j.wants("eval") && !j.wants("trace") && !j.wants("run-mips") {
		root = t.AtLaunch
	} else if t.Unrunnable != nil {
		return nil, t.Unrunnable
	}
	if options.Memory = j.traits().Memory; j.Memory != nil {
		options.Memory = *j.Memory
	}
	return host.Watch(j.host, "building the term", func(context.Context) (*lterm.Program, error) {
		p, err := sem.Denote(j.semantics, root, options)
		if err == nil && isDeclared(j.Language) {
			p = withArguments(p, j.Args)
		}
		return p, err
	})
}

func (j *job) parseTerm(file *source.File) (*lterm.Program, error) {
	var slips source.Diagnostics
	p, err := host.Watch(j.host, "parsing the term", func(context.Context) (*lterm.Program, error) {
		p, err := lterm.Parse(file, prelude.Lookup)
		if err == nil && len(p.Declared)+len(p.Terms) == 0 {
			return nil, &source.Diagnostic{Pos: source.Pos{File: file}, Message: "the file is empty: it holds no term"}
		}
		if err == nil {
			slips = TermSlips(file, nil)
		}
		return p, suspectLanguage(err, Lambda)
	})
	if err == nil && slips != nil {
		j.report(slips)
	}
	return p, err
}

func (j *job) requireClosed() (*lterm.Program, error) {
	p, err := j.term()
	if err != nil {
		return nil, err
	}
	if !j.SkipSizes {
		j.count("term size", termSize(p))
	}
	if j.Language == Lambda {
		return p, suspectLanguage(p.Unbound(), Lambda)
	}
	return p, nil
}

func (j *job) normalize(p *lterm.Program) (*core.Program, error) {
	normal, err := host.Watch(j.host, "normalising the term", func(ctx context.Context) (*core.Program, error) {
		return reducer.Normalize(ctx, p)
	})
	if err != nil {
		return nil, err
	}
	j.count("core size", int64(normal.Size()))
	j.result.Remarks = normal.Remarks
	return normal, nil
}

func (j *job) compile(p *core.Program) (backend.Assembly, error) {
	return host.Watch(j.host, "compiling to MIPS", func(ctx context.Context) (backend.Assembly, error) {
		return backend.MIPS(ctx, p, backend.Options{TinyHeap: j.TinyHeap, WindowErrors: j.WindowErrors, Compact: j.Compact})
	})
}
