package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"lsem/internal/testkit"
)

// A task is what a program of the section computes. The program's name starts with the task's.
type task struct {
	name                              string
	tenth, full, tenfold, hundredfold int     // sizes
	step                              float64 // the work at one of those, over that at the one before
	result                            func(size int) int
}

var tasks = []task{
	{"loop", 200_000, 2_000_000, 20_000_000, 200_000_000, 10, func(n int) int {
		return (n*(n-1)/2 + (n/2)*(n/2)) % 10007 // the numbers below n, and the odd ones again
	}},
	{"fib", 24, 29, 34, 39, 11.09, func(n int) int {
		a, b := 0, 1
		for range n {
			a, b = b, a+b
		}
		return a
	}},
}

func taskOf(path string) (task, bool) {
	i := slices.IndexFunc(tasks, func(t task) bool { return strings.HasPrefix(filepath.Base(path), t.name) })
	if i < 0 {
		return task{}, false
	}
	return tasks[i], true
}

// A workload is a program that does a task at any size.
type workload struct {
	name string
	task
	at func(size int) (command, error)
}

func textbookPath(elements ...string) string {
	return filepath.Join(testkit.Root(), "tests", "textbook", filepath.Join(elements...))
}

// stylesSection has the semantics that the normaliser was tuned on, others that were written
// afterwards, and the shipped languages that are declared in a file.
func stylesSection(b *bench) error {
	if !b.installed("lua5.4") {
		return nil
	}
	lua := map[string]time.Duration{}
	for _, t := range tasks {
		w := workload{task: t, at: func(size int) (command, error) {
			return command{[]string{"lua5.4", textbookPath(t.name + ".lua")}, strconv.Itoa(size), strconv.Itoa(t.result(size))}, nil
		}}
		net, err := b.fullCost(w)
		if err != nil {
			return err
		}
		lua[t.name] = net.cpu
	}
	silent, err := b.save("silent.sem", "extends loops\nreport = λm. ()\n")
	if err != nil {
		return err
	}
	shipped, err := compiledTurns(b.caseWorkload(textbookPath("state-monad", "loop.src"), silent))
	if err != nil {
		return err
	}
	b.row("Lua 5.4, loop", milliseconds(lua["loop"]), "", "", "", "")
	b.row("Lua 5.4, fib", milliseconds(lua["fib"]), "", "", "", "")
	return errors.Join(
		b.timeWorkloads("tuned on", b.textbookWorkloads(textbookPath()), lua, shipped),
		b.timeWorkloads("written after", b.textbookWorkloads(textbookPath("later")), lua, shipped),
		b.timeWorkloads("shipped languages", b.languageWorkloads(), lua, shipped))
}

// textbookWorkloads leaves out signs, which does not run its loop, and fib by name, which does more work by definition.
func (b *bench) textbookWorkloads(folder string) (workloads []workload) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*", "*.*"))
	for _, path := range paths {
		if _, ok := taskOf(path); !ok || slices.Contains([]string{".in", ".out", ".txt"}, filepath.Ext(path)) {
			continue
		}
		w := b.caseWorkload(path, filepath.Join(filepath.Dir(path), "semantics.sem"))
		if w.name != "signs/loop" && w.name != "by-name/fib" {
			workloads = append(workloads, w)
		}
	}
	return workloads
}

// caseWorkload resizes a case. Its size is the last word of its input, and the result a part of its output.
func (b *bench) caseWorkload(path, semantics string) workload {
	t, _ := taskOf(path)
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	return workload{filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(stem), t, func(size int) (command, error) {
		input, inputErr := os.ReadFile(stem + ".in")
		output, outputErr := os.ReadFile(stem + ".out")
		if err := errors.Join(inputErr, outputErr); err != nil {
			return command{}, err
		}
		words := strings.Fields(string(input))
		small, err := strconv.Atoi(words[len(words)-1])
		words[len(words)-1] = strconv.Itoa(size)
		want := strings.Replace(strings.Join(strings.Fields(string(output)), " "), strconv.Itoa(t.result(small)), strconv.Itoa(t.result(size)), 1)
		return command{[]string{b.lsem, path, "--semantics", semantics, "--timeout", "60"}, strings.Join(words, " "), want}, err
	}}
}

// languageWorkloads are in languages of which most cannot read, and so have the full size in their text.
func (b *bench) languageWorkloads() (workloads []workload) {
	paths, _ := filepath.Glob(programPath(filepath.Join("styles", "*")))
	for _, path := range paths {
		t, _ := taskOf(path)
		workloads = append(workloads, workload{filepath.Base(path), t, func(size int) (command, error) {
			text, err := os.ReadFile(path)
			if err != nil {
				return command{}, err
			}
			n := strconv.Itoa(size)
			resized, err := b.save(n+filepath.Base(path), strings.ReplaceAll(string(text), strconv.Itoa(t.full), n))
			return command{[]string{b.lsem, resized}, n, strconv.Itoa(t.result(size))}, err
		}})
	}
	return workloads
}

func (b *bench) timeWorkloads(title string, workloads []workload, lua map[string]time.Duration, shipped int64) error {
	b.row(title, "CPU", "over Lua", "peak memory", "10 times the work", "instructions over shipped")
	var ratios, growths []ratio
	var errs []error
	for _, w := range workloads {
		full, err := b.fullCost(w)
		if err != nil {
			errs = append(errs, err)
			continue
		}
		ratios = append(ratios, ratioOf(full.cpu, lua[w.task.name]))
		growth, err := b.growth(w, full)
		growths, errs = append(growths, growth), append(errs, err)
		compiled := ""
		if w.task.name == "loop" {
			executed, err := compiledTurns(w)
			compiled, errs = ratioOf(executed, shipped).String(), append(errs, err)
		}
		b.row(w.name, milliseconds(full.cpu), ratios[len(ratios)-1].String(), megabytes(full.memory), growth.String(), compiled)
	}
	if len(ratios) > 0 {
		b.row(fmt.Sprint("geometric mean of ", len(ratios)), "", geometricMean(ratios).String(), "", "", "")
		b.row("worst", "", slices.Max(ratios).String(), "", slices.Max(growths).String(), "")
	}
	return errors.Join(errs...)
}

// growth is the factor by which ten times the work multiplies the time. It compares two sizes of
// which the smaller is not lost in the start-up, and the larger is not too costly.
func (b *bench) growth(w workload, full cost) (ratio, error) {
	smaller, larger := w.full, w.tenfold
	if full.cpu > time.Second || full.memory > 100e6 {
		smaller, larger = w.tenth, w.full
	} else if full.cpu < 40*time.Millisecond {
		smaller, larger = w.tenfold, w.hundredfold
	}
	commands, err := w.atEach(2, smaller, larger)
	if err != nil {
		return 0, err
	}
	// A short run may fall wholly in a quiet spell, and a long one cannot, so their least times do not
	// compare. Each long run is set against the mean of those around it, and the median is kept.
	start, short, long := commands[0], commands[1], commands[2]
	var ratios []ratio
	for range max(b.runs, 3) {
		c, err := inTurn(1, start, short, short, long, short, short)
		if err != nil {
			return 0, err
		}
		around := (c[1].cpu + c[2].cpu + c[4].cpu + c[5].cpu) / 4
		ratios = append(ratios, ratioOf(c[3].cpu-c[0].cpu, max(around-c[0].cpu, time.Millisecond)))
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2] * ratio(10/w.step), nil
}

// fullCost subtracts the start-up, which is the time at size 2. Since that is often the greater part, it
// takes more runs than others. It gives no less than the millisecond that a clock can tell.
func (b *bench) fullCost(w workload) (cost, error) {
	commands, err := w.atEach(2, w.full)
	if err != nil {
		return cost{}, err
	}
	start, net, err := compare(3*b.runs, commands[0], commands[1])
	net.cpu = max(net.cpu-start.cpu, time.Millisecond)
	return net, err
}

func (w workload) atEach(sizes ...int) (commands []command, _ error) {
	for _, size := range sizes {
		c, err := w.at(size)
		if err != nil {
			return nil, err
		}
		commands = append(commands, c)
	}
	return commands, nil
}

// compiledTurns counts the instructions of a compiled loop of 1,000 turns.
func compiledTurns(w workload) (int64, error) {
	c, err := w.at(1000)
	if err != nil {
		return 0, err
	}
	c.words = append(c.words, "--run-mips", "--stats")
	return instructions(c)
}
