package answer

import (
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
)

// Check is the answer of check.
type Check struct {
	Head
	Files []CheckedFile `json:"files"`
}

// CheckedFile is the outcome for one file.
type CheckedFile struct {
	Path    string   `json:"path"`
	Status  string   `json:"status"`
	Verdict string   `json:"verdict,omitempty"`
	Details []string `json:"details,omitempty"`
	Saved   string   `json:"saved,omitempty"`
}

// NewCheck converts the library's outcomes.
func NewCheck(all []bounds.Checked) *Check {
	c := &Check{Head: HeadOf("check"), Files: []CheckedFile{}}
	for _, f := range all {
		c.Files = append(c.Files, CheckedFile{f.Path, f.Status.String(), f.Verdict, f.Details, f.Saved})
	}
	return c
}

// Count is the number of files with a status.
func (c *Check) Count(status bounds.Status) (count int) {
	for _, f := range c.Files {
		if f.Status == status.String() {
			count++
		}
	}
	return count
}

// Text is the answer for people.
func (c *Check) Text() string {
	var p page
	for _, f := range c.Files {
		p.line(fmt.Sprintf("%-8s %-13s %s", f.Status, f.Verdict, f.Path))
		for _, detail := range f.Details {
			p.line("         ", detail)
		}
	}
	var counts []string
	for status := bounds.Holds; status <= bounds.Broken; status++ {
		if n := c.Count(status); n > 0 {
			counts = append(counts, fmt.Sprintf("%s: %d", status, n))
		}
	}
	p.heading(strings.Join(counts, ", "))
	if c.Count(bounds.Failed) > 0 {
		p.line("If a change is intended, record it with --update.")
	}
	p.notes(c.Head)
	return p.String()
}

// JUnit is the answer as the XML that CI servers read.
func (c *Check) JUnit() ([]byte, error) {
	type problem struct {
		Message string `xml:"message,attr"`
	}
	type testCase struct {
		Name    string   `xml:"name,attr"`
		Class   string   `xml:"classname,attr"`
		Failure *problem `xml:"failure"`
		Error   *problem `xml:"error"`
	}
	suite := struct {
		XMLName  xml.Name   `xml:"testsuite"`
		Name     string     `xml:"name,attr"`
		Tests    int        `xml:"tests,attr"`
		Failures int        `xml:"failures,attr"`
		Errors   int        `xml:"errors,attr"`
		Cases    []testCase `xml:"testcase"`
	}{Name: "jamhunt check", Tests: len(c.Files), Failures: c.Count(bounds.Failed) + c.Count(bounds.Open), Errors: c.Count(bounds.Broken)}
	for _, f := range c.Files {
		one, details := testCase{Name: f.Path, Class: "jamhunt"}, &problem{strings.Join(f.Details, "; ")}
		switch f.Status {
		case bounds.Failed.String(), bounds.Open.String():
			one.Failure = details
		case bounds.Broken.String():
			one.Error = details
		}
		suite.Cases = append(suite.Cases, one)
	}
	data, err := xml.MarshalIndent(suite, "", "  ")
	return []byte(xml.Header + string(data) + "\n"), err
}
