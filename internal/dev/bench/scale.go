package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"time"
)

const (
	scaleFactor, allowedGrowth, allowedMemory = 10, 12, 100e6
	// allowedWait is how long a command may take to end after Ctrl-C. One that is quicker than that needs none.
	allowedWait = time.Second
)

// A cost is what one command took. wait is the longest for its exit after Ctrl-C, or 0 if it got none.
type cost struct {
	time, wait time.Duration
	memory     int64
}

// scale plays each story on a project of the usual size and on one ten times as large, and compares every command.
func (b *bench) scale() []figure {
	var figures []figure
	var longest time.Duration
	for _, story := range scaleStories() {
		few, many := b.newScaleProject(story, b.components), b.newScaleProject(story, scaleFactor*b.components)
		for _, step := range story.steps {
			small := few.play(step, false)
			large := many.play(step, scaleFactor*small.time > allowedWait && many.size >= 100)
			f := growthFigure(fmt.Sprintf("%s, %d → %s components", step.name(story), few.size, grouped(many.size)), small, large)
			fmt.Fprintln(b.log, f.name+":", f.value)
			figures, longest = append(figures, f), max(longest, large.wait)
		}
		few.remove()
		many.remove()
	}
	if longest > 0 {
		figures = append(figures, within("the longest wait after Ctrl-C", longest, allowedWait))
	}
	return figures
}

func growthFigure(name string, small, large cost) figure {
	growth := float64(large.time) / float64(small.time)
	f := figure{name: name, value: fmt.Sprintf("%s → %s s, %.1f×", seconds(small.time), seconds(large.time), growth), target: "12×, 100 MB"}
	f.isMet = growth <= allowedGrowth && large.memory < allowedMemory && large.wait < allowedWait
	if small.memory > 0 {
		f.value += fmt.Sprintf("; %.0f → %.0f MB", float64(small.memory)/1e6, float64(large.memory)/1e6)
		f.isMet = f.isMet && large.memory <= allowedGrowth*small.memory
	}
	if large.wait > 0 {
		f.value, f.target = f.value+fmt.Sprintf("; Ctrl-C %.2f s", large.wait.Seconds()), f.target+", 1 s"
	}
	return f
}

// play takes the story a step further. Ctrl-C goes to other runs, in copies of the project as it was before the step.
func (p *scaleProject) play(step scaleStep, interrupts bool) cost {
	if step.before != nil {
		step.before(p)
	}
	interrupts = interrupts && runtime.GOOS != "windows" && !step.changesServer
	var copies []string
	for i := 0; interrupts && step.writes && i < p.moments(); i++ {
		copies = append(copies, fmt.Sprint(p.dir, "-copy", i))
		p.box.Must(".", "cp", "-a", p.dir, copies[i])
	}
	var c cost
	runs := min(p.quickRuns, 3)
	if step.writes || interrupts {
		runs = 1
	}
	c.time = medians(runs, func() time.Duration {
		start := time.Now()
		c.memory = max(c.memory, p.peakMemory(p.workspace(), p.words(step)...))
		return time.Since(start)
	})[0]
	for i := 0; interrupts && i < p.moments(); i++ {
		// The later the signal, the more there is to roll back.
		interrupt := func() {
			if c.time > allowedWait {
				c.wait = max(c.wait, p.interrupt(step, c.time*time.Duration(3*(i+1))/time.Duration(3*p.moments()+1)))
			}
		}
		if step.writes {
			p.inCopy(copies[i], interrupt)
		} else {
			interrupt()
		}
	}
	return c
}

// moments is how often a slow command is interrupted.
func (p *scaleProject) moments() int { return max(p.runs/2, 1) }

// inCopy puts a copy in the project's place while use runs, and then deletes it.
func (p *scaleProject) inCopy(copied string, use func()) {
	place := p.box.Path(p.dir)
	p.box.Check(os.Rename(place, place+"-real"))
	p.box.Check(os.Rename(p.box.Path(copied), place))
	use()
	p.box.Check(os.RemoveAll(place))
	p.box.Check(os.Rename(place+"-real", place))
}

// interrupt sends SIGINT to a command after a delay, and returns the wait for its exit, or 0 if it had ended.
func (p *scaleProject) interrupt(step scaleStep, delay time.Duration) time.Duration {
	cmd := p.box.Command(p.workspace(), "git-scmproj", p.words(step)...)
	wait := p.box.Start(cmd)
	sent := make(chan time.Time, 1)
	timer := time.AfterFunc(delay, func() {
		sent <- time.Now()
		_ = cmd.Process.Signal(os.Interrupt)
	})
	result := wait()
	if timer.Stop() {
		return 0
	}
	if result.Code != 0 {
		result.Expect(1)
	}
	return time.Since(<-sent)
}

// words returns a step's arguments, with what stands for the project's own URLs filled in.
func (p *scaleProject) words(step scaleStep) []string {
	return strings.Fields(strings.NewReplacer("ROOT", p.root.Dir, "SPARE", p.spare, "DIR", p.box.Path(p.dir)).Replace(step.line))
}
