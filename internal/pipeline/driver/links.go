package driver

import (
	"lsem/backend"
	"lsem/grammar/tree"
	"lsem/internal/pipeline/trace"
	"lsem/lterm"
	"lsem/sem"
)

// Links are the stages that a job has reached, for a reader who goes from one to another.
type Links struct {
	Tree      *tree.Tree
	Semantics *sem.Semantics
	Phrases   []Phrase         // each after its parts
	Placed    []Placed         // by the action "print-term" or "derive"
	CoreSites []*lterm.Site    // of each line, by the action "print-core"
	Assembly  backend.Assembly // by the action "mips"
}

// A Phrase is a piece of the program, under one semantic function.
type Phrase struct {
	lterm.Part
	Sort   *tree.Sort
	Traced bool // a trace shows it
}

// A Placed is a denotation, and the bytes that it takes in the printed term, or that the step which unfolds it takes.
type Placed struct {
	Part       *lterm.Part
	Start, End int
}

// link keeps the tree and its phrases, whether or not an action needs them. Its error can wait, since
// an action that does need them meets it too.
func (j *job) link() (err error) {
	links := &j.result.Links
	if links.Semantics = j.semantics; !j.Link || !j.NeedsProgram() || j.semantics == nil {
		return nil
	}
	if links.Tree, err = j.tree(); err != nil {
		return err
	}
	if _, err := j.checkedTree(); err != nil {
		return err
	}
	var phrases []Phrase
	traced := trace.NewPhrases(j.traits().Traced)
	_, err = j.denoteWith(links.Tree, sem.Options{Each: func(t lterm.Term, part *lterm.Part, node *tree.Node) lterm.Term {
		phrases = append(phrases, Phrase{*part, node.Form.Sort, traced.Shows(part, node.Form.Sort)})
		return t
	}})
	if err == nil { // if not, that work may still be going on
		links.Phrases = phrases
	}
	return err
}
