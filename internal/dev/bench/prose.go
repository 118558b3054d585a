package main

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
)

// prose makes text that compresses about as well as source code does.
type prose struct {
	random     *rand.Rand
	rank       *rand.Zipf
	vocabulary []string
}

func newProse(seed uint64) *prose {
	const consonants, vowels = "bcdfghklmnprstvw", "aeiou"
	p := &prose{random: rand.New(rand.NewPCG(seed, 1)), vocabulary: make([]string, 4000)}
	p.rank = rand.NewZipf(p.random, 1.3, 2, uint64(len(p.vocabulary)-1))
	for i := range p.vocabulary {
		var word []byte
		for range 2 + p.random.IntN(3) {
			word = append(word, consonants[p.random.IntN(len(consonants))], vowels[p.random.IntN(len(vowels))])
		}
		p.vocabulary[i] = string(word)
	}
	return p
}

func (p *prose) word() string { return p.vocabulary[p.rank.Uint64()] }

func (p *prose) words(count int) string {
	words := make([]string, count)
	for i := range words {
		words[i] = p.word()
	}
	return strings.Join(words, " ")
}

// code appends whole lines to text, of at least size bytes.
func (p *prose) code(text []byte, size int) []byte {
	const linesPerTodo = 4000
	// Each @ is a word.
	forms := []string{
		"static int @_@(struct @ *@, size_t @) {\n", "    if (@->@ == NULL)\n        return -1;\n", "    @ = @_@(@, @);\n",
		"    for (int i = 0; i < @->@; i++) {\n", "        @[i].@ += @;\n", "    }\n", "    return @;\n}\n\n", "    /* @ @ @ @ @ @. */\n",
	}
	for end := len(text) + size; len(text) < end; {
		form := forms[p.random.IntN(len(forms))]
		if p.random.IntN(linesPerTodo) == 0 {
			form = "    /* TODO: @ @ @. */\n"
		}
		for _, c := range []byte(form) {
			if c == '@' {
				text = append(text, p.word()...)
			} else {
				text = append(text, c)
			}
		}
	}
	return text
}

// earlier turns text into what it was before a commit, which rewrote a few places and added about growth bytes.
func (p *prose) earlier(text []byte, growth int) []byte {
	// code ends on a whole line, and so gives about overshoot bytes more than it is asked for.
	const places, meanBytes, overshoot = 3, 600, 22
	lineAfter := func(at int) int {
		at = min(at, len(text))
		return at + bytes.IndexByte(text[at:], '\n') + 1
	}
	for range places {
		size := min(int(p.random.ExpFloat64()*meanBytes), len(text)/4)
		start := lineAfter(p.random.IntN(len(text) - size + 1))
		end := lineAfter(start + size + growth/places)
		text = slices.Replace(text, start, end, p.code(nil, max(1, end-start-growth/places-overshoot))...)
	}
	return text
}
