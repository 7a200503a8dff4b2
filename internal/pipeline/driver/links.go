package driver

import (
	"lsem/backend"
	"lsem/grammar/tree"
	"lsem/lterm"
)

// Links are the stages that a job has reached, for a reader who goes from one to another.
type Links struct {
	Tree       *tree.Tree
	Term       *lterm.Program
	Statements string           // the semantic function of the phrases that a trace follows
	Placed     []Placed         // by the action "print-term"
	Assembly   backend.Assembly // by the action "mips"
}

// A Placed is a denotation, and the bytes that it takes in the printed term.
type Placed struct {
	Part       *lterm.Part
	Start, End int
}

// link keeps the tree and the term, whether or not an action needs them. Its error can wait, since
// an action that does need them meets it too.
func (j *job) link() (err error) {
	if !j.Link || !j.NeedsProgram() || j.Language == Lambda {
		return nil
	}
	links := &j.result.Links
	links.Statements = j.traceOptions().Function
	if links.Tree, err = j.tree(); err == nil {
		links.Term, err = j.term()
	}
	return err
}
